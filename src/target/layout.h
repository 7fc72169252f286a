// The declaration lines of a whole shader: listed for --reflect, and respelled for the language.
#pragma once
#include "write/ports.h"

#define UNIFORM_BLOCK "Uniforms"

// A stretch of a shader that warpc wrote, and which is therefore never read back.
typedef struct {
  int start, end;
  Ports ports;          // that it declares
  bool is_declarations; // it is nothing but those, one a line
} Insertion;

// A filled template, before its declarations are laid out.
typedef struct {
  Text text;
  LIST(Insertion) insertions; // in order
} Draft;

// Gives the finished shader, and adds what it declares to `ports`.
const char *lay_out(Context *context, Draft *draft, const Language *language, Layout layout,
                    bool is_fragment, Ports *ports);
// As in `uniform float time;`.
const char *spell_port(Arena *arena, const Language *language, Port port, bool is_fragment);
