// Operators, conversions and constructors.
#include <math.h>

#include "check/scalarise.h"

const char *take_folding_fault(Graph *graph) {
  int folding = graph->folding;
  graph->folding = FOLDED_WELL;
  if (folding == FOLDED_DIVISION_BY_ZERO) return "division by zero";
  if (folding == FOLDED_LONG_SHIFT) return "the count of a shift is outside 0 to 31";
  return folding == FOLDED_NOT_FINITE ? "this constant is not a finite 32-bit number" : NULL;
}

TypeKind common_kind(const Type *a, const Type *b) {
  if (a->kind == b->kind) return a->kind;
  return is_integer(a) && is_integer(b) ? TYPE_UINT : TYPE_FLOAT;
}

static NodeId convert(Graph *graph, NodeId value, TypeKind kind) {
  Scalar from = node_at(graph, value)->scalar, to = scalar_of(kind);
  if (from == to) return value;
  if (to == SCALAR_BOOL) return apply2(graph, OP_NOT_EQUAL, value, constant(graph, from, 0));
  if (from == SCALAR_BOOL)
    return choose(graph, value, constant(graph, to, 1), constant(graph, to, 0));
  if (to == SCALAR_FLOAT) return apply1(graph, OP_TO_FLOAT, value);
  if (from == SCALAR_FLOAT) return apply1(graph, to == SCALAR_INT ? OP_TO_INT : OP_TO_UINT, value);
  return apply1(graph, to == SCALAR_INT ? OP_AS_INT : OP_AS_UINT, value);
}

void scalarise_conversion(Graph *graph, Value operand, Value result) {
  for (int i = 0; i < result.type->size; i++)
    result.parts[i] = convert(graph, operand.parts[i], result.type->kind);
}

// From a scalar on the diagonal, or from the corner of another matrix.
static void fill_matrix(Graph *graph, Value result, Value from) {
  for (int i = 0; i < result.type->size; i++) {
    int row = i % result.type->rows, column = i / result.type->rows;
    if (!is_matrix(from.type))
      result.parts[i] =
          row == column ? convert(graph, from.parts[0], TYPE_FLOAT) : number(graph, 0);
    else if (row < from.type->rows && column < from.type->columns)
      result.parts[i] = from.parts[column * from.type->rows + row];
    else
      result.parts[i] = number(graph, row == column);
  }
}

void scalarise_argument(Graph *graph, const Expression *call, Value argument, Value result,
                        int *filled) {
  const Type *type = result.type;
  bool is_only = call->items.count == 1;
  if (is_only && is_matrix(type) && !is_vector(argument.type)) {
    fill_matrix(graph, result, argument);
    return;
  }
  for (int i = 0; i < argument.type->size && *filled < type->size; i++) {
    NodeId part = argument.parts[i];
    result.parts[(*filled)++] = is_basic(type) ? convert(graph, part, type->kind) : part;
  }
  while (is_only && *filled < type->size) result.parts[(*filled)++] = result.parts[0];
}

void scalarise_unary(Graph *graph, const Expression *op, Value operand, Value result) {
  for (int i = 0; i < result.type->size; i++) {
    NodeId part = operand.parts[i];
    if (op->op == TOKEN_NOT) part = apply1(graph, OP_NOT, part);
    if (op->op == TOKEN_BIT_NOT) part = apply1(graph, OP_BIT_NOT, part);
    if (op->op == TOKEN_MINUS) part = negate(graph, part);
    result.parts[i] = part;
  }
}

NodeId dot_product(Graph *graph, const NodeId *a, const NodeId *b, int count) {
  if (count == 1) return multiply(graph, a[0], b[0]);
  NodeId left = vector(graph, a, count);
  return apply2(graph, OP_DOT, left, vector(graph, b, count));
}

// A product with a matrix. A vector on the left is one row.
static void linear_product(Graph *graph, Value left, Value right, Value result) {
  int inner = right.type->rows;
  int rows = is_vector(left.type) ? 1 : left.type->rows;
  for (int i = 0; i < result.type->size; i++) {
    const NodeId *column = right.parts + i / rows * inner;
    NodeId row[4] = {0};
    for (int k = 0; k < inner; k++) row[k] = left.parts[k * rows + i % rows];
    if (rows == 1)
      result.parts[i] = dot_product(graph, row, column, inner);
    else
      result.parts[i] = sum_of_products(graph, row, column, inner);
  }
}

static NodeId scalar_operation(Graph *graph, int op, NodeId a, NodeId b) {
  switch (op) {
  case TOKEN_PLUS: return add(graph, a, b);
  case TOKEN_MINUS: return subtract(graph, a, b);
  case TOKEN_STAR: return multiply(graph, a, b);
  case TOKEN_SLASH: return divide(graph, a, b);
  case TOKEN_PERCENT: return apply2(graph, OP_REMAINDER, a, b);
  case TOKEN_BIT_AND: return apply2(graph, OP_BIT_AND, a, b);
  case TOKEN_BIT_OR: return apply2(graph, OP_BIT_OR, a, b);
  case TOKEN_BIT_XOR: return apply2(graph, OP_BIT_XOR, a, b);
  case TOKEN_SHIFT_LEFT: return apply2(graph, OP_SHIFT_LEFT, a, convert(graph, b, TYPE_UINT));
  case TOKEN_SHIFT_RIGHT: return apply2(graph, OP_SHIFT_RIGHT, a, convert(graph, b, TYPE_UINT));
  case TOKEN_LESS: return apply2(graph, OP_LESS, a, b);
  case TOKEN_LESS_EQUAL: return apply2(graph, OP_LESS_EQUAL, a, b);
  case TOKEN_GREATER: return apply2(graph, OP_LESS, b, a);
  case TOKEN_GREATER_EQUAL: return apply2(graph, OP_LESS_EQUAL, b, a);
  case TOKEN_EQUAL: return apply2(graph, OP_EQUAL, a, b);
  case TOKEN_AND: return apply2(graph, OP_AND, a, b);
  case TOKEN_OR: return apply2(graph, OP_OR, a, b);
  }
  assert(op == TOKEN_NOT_EQUAL || op == TOKEN_XOR);
  return apply2(graph, OP_NOT_EQUAL, a, b);
}

static NodeId compare_wholes(Graph *graph, int op, Value left, Value right) {
  Op join = op == TOKEN_EQUAL ? OP_AND : OP_OR;
  NodeId all = boolean(graph, op == TOKEN_EQUAL);
  for (int i = 0; i < left.type->size; i++)
    all = apply2(graph, join, all, scalar_operation(graph, op, left.parts[i], right.parts[i]));
  return all;
}

static bool drops_remainder(const Graph *graph, NodeId a, NodeId b) {
  if (!is_constant(graph, a) || !is_constant(graph, b) || has_value(graph, b, 0)) return false;
  return fmod(node_at(graph, a)->value, node_at(graph, b)->value) != 0;
}

static void each_component(Graph *graph, const Expression *op, Value left, Value right,
                           Value *result) {
  if (is_integer(result->type))
    result->lossy_division = left.lossy_division ? left.lossy_division : right.lossy_division;
  for (int i = 0; i < result->type->size; i++) {
    NodeId a = part_of(left, i);
    NodeId b = part_of(right, i);
    result->parts[i] = scalar_operation(graph, op->op, a, b);
    if (is_integer(result->type) && op->op == TOKEN_SLASH && drops_remainder(graph, a, b))
      result->lossy_division = op;
  }
}

static Value to_meet(Graph *graph, Value operand, const Type *other, NodeId room[4]) {
  TypeKind kind = common_kind(operand.type, other);
  if (!is_integer(operand.type) || operand.type->kind == kind) return operand;
  Value converted = {type_vector(kind, operand.type->rows), room, operand.lossy_division};
  scalarise_conversion(graph, operand, converted);
  return converted;
}

void scalarise_binary(Graph *graph, const Expression *op, Value left, Value right, Value *result) {
  NodeId room[4];
  if (!is_shift(op->op)) {
    right = to_meet(graph, right, left.type, room);
    left = to_meet(graph, left, right.type, room);
  }
  bool has_matrix = is_matrix(left.type) || is_matrix(right.type);
  bool has_scalar = left.type->size == 1 || right.type->size == 1;
  if (op->op == TOKEN_EQUAL || op->op == TOKEN_NOT_EQUAL)
    result->parts[0] = compare_wholes(graph, op->op, left, right);
  else if (op->op == TOKEN_STAR && has_matrix && !has_scalar)
    linear_product(graph, left, right, *result);
  else
    each_component(graph, op, left, right, result);
}
