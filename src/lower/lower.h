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
} LowerOptions;

Module *lower(Context *context, const Checked *checked, LowerOptions options);
