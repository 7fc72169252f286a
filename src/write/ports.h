// The uniforms, attributes and varyings of an output.
#pragma once
#include "ir/module.h"
#include "write/language.h"

typedef struct {
  const char *name;
  const Type *type;
  Qualifier qualifier;
  const Global *global;  // null for one that a template declares
  const Global *size_of; // for the size that comes with a sampler
  int location, binding,
      offset; // under Vulkan's rules, and otherwise -1; a leaf has its aggregate's
  bool is_flat;
  bool stands_alone; // a leaf as a variable of its own, and not as part of its aggregate
} Port;

typedef LIST(Port) Ports;

Port new_port(const char *name, const Type *type, Qualifier qualifier);
// What a shader must declare for the warp: the inputs that it reads, then its varyings.
Ports needed_ports(Arena *arena, const Module *module, const Language *language);
// What follows the vertex in a function's parameters.
Ports parameter_ports(Arena *arena, const Module *module, const Language *language);

// Of the varying that takes an attribute to the fragment shader, as it was before the move.
const char *carrier_name(Arena *arena, const char *attribute);

// Null unless the port is declared as part of an aggregate.
static inline const Aggregate *aggregate_of(Port port) {
  return port.global && port.global->leaf && !port.stands_alone ? port.global->leaf->aggregate
                                                                : NULL;
}

static inline bool is_from_gpu(Port port) {
  return port.global && is_builtin_input(port.global->input) &&
         builtin_inputs[port.global->input].is_from_gpu;
}

static inline bool is_builtin(Port port) {
  return port.global && is_builtin_input(port.global->input);
}
