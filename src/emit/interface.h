// The uniforms, attributes and varyings of an output.
#pragma once
#include "check/check.h"
#include "emit/dialect.h"

typedef struct {
  const char *name;
  const Type *type;
  Role role;
  const Variable *variable;      // null for one that a template declares
  const char *size_of;           // the sampler, for the size that ES 1.00 needs with it
  int location, binding, offset; // under Vulkan's rules, and otherwise -1
} Port;

typedef LIST(Port) Ports;

// For each input, whether the lowered warp reads it.
bool *find_used_inputs(const Graph *warp, const Checked *checked);
// What a shader must declare for the warp: the inputs that it reads, then its varyings.
Ports needed_ports(Arena *arena, const Checked *checked, const bool *is_used, Dialect dialect);
// What follows the vertex in a function's parameters. It rests on the text, never on the optimiser.
Ports parameter_ports(Arena *arena, const Checked *checked, Dialect dialect);
static inline bool is_builtin(Port port) {
  return port.variable && port.variable->input >= 0 && port.variable->input < INPUT_FIRST_DECLARED;
}

#define UNIFORM_BLOCK "Uniforms"

// Reads the declarations of a shader, one a line. With `respells`, it also gives the shader
// back with those lines in the dialect.
const char *scan_declarations(Arena *arena, const char *shader, Dialect dialect, bool is_vertex,
                              bool respells, Ports *ports);

typedef struct {
  const char *name;
  bool is_in_world;
  Ports ports;
  const Ports *parameters; // null unless the output is made of functions
  bool position_takes_normal;
} Description;

const char *reflect_as_json(Arena *arena, Description description);
// A comment that gives the defaults and ranges, for which GLSL ES has no place.
const char *describe_uniforms(Arena *arena, Ports ports);
