// Runs the typed tree symbolically to make the module. Vectors become scalars, and branches become
// choices between values. Loops are unrolled and calls inlined, except where it pays to keep them.
#pragma once
#include "check/check.h"
#include "ir/module.h"
#include "ir/structure.h"

typedef struct {
  Keeping keeping;
  const char *language; // for messages
  bool needs_loop_bounds, has_tables;
  // For a whole shader as a warp.
  const char *own_varyings; // of the target, to which the shader's give way; spaces part them
  bool is_instanced_by_engine;
} LowerOptions;

Module *lower(Context *context, const Checked *checked, LowerOptions options);
