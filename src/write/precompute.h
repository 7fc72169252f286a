// The function that works out the precomputed uniform on the CPU, in 64 bits.
#pragma once
#include "write/ports.h"

// The uniforms that it takes, in order.
Ports precompute_ports(Arena *arena, const Module *module);
// A file that has NAME_precompute, in JavaScript or in C.
const char *write_precompute(const Module *module, const char *name, WarpcPrecompute language);
// The same as a JavaScript expression.
const char *write_precompute_function(const Module *module, const char *name);
// A JavaScript statement that makes the same function the `compute` of an object.
const char *write_precompute_member(const Module *module, const char *name, const char *object);
