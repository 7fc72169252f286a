// Runs the typed tree symbolically to make the module. Vectors become scalars, and branches become
// choices between values. Loops are unrolled and calls inlined, except where it pays to keep them.
#pragma once
#include "check/check.h"
#include "check/scalarise.h"
#include "ir/module.h"
#include "ir/structure.h"

typedef struct Lowerer Lowerer;

// Where a whole shader is lowered otherwise than a warp. shader/lowering.c fills these in.
typedef struct {
  void (*begin)(Lowerer *lowerer);
  // In place of scalarise_builtin, for `gradient` and its kin.
  void (*take_slopes)(Lowerer *lowerer, const Expression *call, const Value *arguments,
                      Value *result);
  void (*end_run)(Lowerer *lowerer);
  void (*finish)(Lowerer *lowerer, Module *module); // only if there has been no error
} LoweringHooks;

typedef struct {
  Keeping keeping;
  const char *language; // for messages
  bool needs_loop_bounds, has_tables;
  // For a whole shader.
  const LoweringHooks *hooks;
  const char *own_varyings; // of the target, to which the shader's give way; spaces part them
  bool is_instanced_by_engine;
} LowerOptions;

Module *lower(Context *context, const Checked *checked, LowerOptions options);
