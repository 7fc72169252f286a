// What a routine needs outside its own statements: constant tables, and the functions that it
// calls.
#pragma once
#include "ir/module.h"
#include "write/body.h"

typedef struct {
  const Module *module;
  Split split;
  const char *stem; // of the names that are global
  // In a shader, the warp's own uniforms and attributes are declared before the helpers. Any other
  // input that a helper reads is passed to it.
  bool sees_declarations;
  bool has_local_attributes; // as in a fragment shader, where only the uniforms are declared
  const char *prefix;        // of those names, if it is not the namer's
} HelperOptions;

// Writes them, and tells the body their names. Its inputs must still have the names that they are
// declared with.
void write_helpers(Text *text, Body *body, HelperOptions options);
