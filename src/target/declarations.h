// Finds the declarations of uniforms, attributes and varyings in a template's own text.
#pragma once
#include "write/ports.h"

// One that starts a line, such as `layout(location = 0) in highp vec3 corner;`.
typedef struct {
  Port port;
  int start, end; // in the text, from its indentation to past its ';'
  int line_end;   // past the line, if only a comment follows; otherwise as `end`
} Declaration;

typedef LIST(Declaration) Declarations;

Declarations find_declarations(Context *context, const char *text, int length);
