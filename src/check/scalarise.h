// What the operators, constructors and built-in functions compute, as scalar operations:
// `v * 2` is three products. The checker works out constants with these, and lowering the rest.
#pragma once
#include "check/builtins.h"
#include "ir/build.h"
#include "syntax/ast.h"

typedef struct {
  const Type *type;
  NodeId *parts;
  const Expression *lossy_division; // an integer division in it that dropped a remainder
} Value;

// A scalar stands for each component.
static inline NodeId part_of(Value value, int index) {
  return value.parts[value.type->size == 1 ? 0 : index];
}

static inline bool is_shift(int op) { return op == TOKEN_SHIFT_LEFT || op == TOKEN_SHIFT_RIGHT; }
// What two numbers become when they meet.
TypeKind common_kind(const Type *a, const Type *b);

// Each of these fills in the parts of `result`, whose type is set.

// Operands of two kinds are converted to their common one.
void scalarise_binary(Graph *graph, const Expression *op, Value left, Value right, Value *result);
// For +, -, ~ and !. The result may be the operand itself.
void scalarise_unary(Graph *graph, const Expression *op, Value operand, Value result);
// Converts each part. The result may be the operand itself.
void scalarise_conversion(Graph *graph, Value operand, Value result);
// Takes a constructor's arguments one by one. `filled` starts at 0, and counts the parts so far.
void scalarise_argument(Graph *graph, const Expression *call, Value argument, Value result,
                        int *filled);
// For every built-in but modf, which writes to an argument.
void scalarise_builtin(Graph *graph, const Expression *call, const Value *arguments, Value *result);

// For the bit casts and the packing functions. Gives false for any other built-in.
bool scalarise_bits(Graph *graph, BuiltinId id, Value argument, Value result);
void scalarise_texture(Graph *graph, const Builtin *builtin, const Value *arguments, Value result);

void scalarise_surface_normal(Graph *graph, Value of, NodeId *parts);

// It stays one call, so that where rounding matters the driver rounds it as it did the original.
NodeId dot_product(Graph *graph, const NodeId *a, const NodeId *b, int count);

// What is wrong with the constants that have folded since the last call, or null.
const char *take_folding_fault(Graph *graph);
