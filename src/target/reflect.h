// The interface as JSON for programs, and as a comment for people.
#pragma once
#include "write/ports.h"

typedef struct {
  const char *name;
  const Module *module;
  Ports ports;
  const Ports *parameters; // null unless the output is made of functions
  bool shows_precomputed;
} Description;

const char *reflect_as_json(Arena *arena, Description description);
// What `#pragma preview` says.
const char *preview_as_json(Arena *arena, const Module *module);
// A comment that gives the defaults and ranges, for which GLSL ES has no place.
const char *describe_uniforms(Arena *arena, Ports ports);

// These add one member to an object that has others before it.
void reflect_parameters(Text *text, Ports ports);
void reflect_slopes(Text *text, const Module *module);
