// The uniforms, attributes and varyings of an output.
#pragma once
#include "ir/module.h"
#include "write/language.h"

typedef struct {
  const char *name;
  const Type *type;
  Qualifier qualifier;
  const Global *global;          // null for one that a template declares
  const Global *size_of;         // for the size that comes with a sampler
  int location, binding, offset; // under Vulkan's rules, and otherwise -1
} Port;

typedef LIST(Port) Ports;

Port new_port(const char *name, const Type *type, Qualifier qualifier);
// What a shader must declare for the warp: the inputs that it reads, then its varyings.
Ports needed_ports(Arena *arena, const Module *module, const Language *language);
// What follows the vertex in a function's parameters.
Ports parameter_ports(Arena *arena, const Module *module, const Language *language);

static inline bool is_builtin(Port port) {
  return port.global && is_builtin_input(port.global->input);
}
