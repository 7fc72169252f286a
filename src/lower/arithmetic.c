// Operators, conversions and constructors, as scalar operations.
#include <math.h>

#include "lower/lowerer.h"

void check_folding(Lowerer *lowerer, const Expression *expression, const Expression *divisor) {
  int folding = lowerer->graph->folding;
  lowerer->graph->folding = FOLDED_WELL;
  if (!folding) return;
  bool divides = folding == FOLDED_DIVISION_BY_ZERO;
  const char *fault = divides ? "division by zero" : "this constant is not a finite 32-bit number";
  Frames frames = lowerer->frames;
  if (frames.is_in_library) {
    if (!is_conditional(lowerer, frames.library_journals))
      warning(lowerer->context, frames.call->location, "with these arguments, '%s' %s",
              frames.call->text, divides ? "divides by zero" : "is not finite");
  } else if ((divides && divisor ? divisor : expression)->is_constant) {
    error(lowerer->context, expression->location, "%s", fault);
  } else {
    warning(lowerer->context, expression->location, "%s, with the values that reach here", fault);
    note_call(lowerer);
  }
}

static void report_lossy_division(Lowerer *lowerer, const Expression *division) {
  (division->is_constant ? error : warning)(
      lowerer->context, division->location,
      "this integer division drops its remainder before the result becomes a float");
  note(lowerer->context, NOWHERE,
       "make one side a float, as in '1.0 / 2'; or, to keep the whole part only, write float(...) "
       "around it");
  if (!division->is_constant) note_call(lowerer);
}

Value to_float(Lowerer *lowerer, Value value) {
  if (value.type->kind != TYPE_INT) return value;
  if (value.lossy_division) report_lossy_division(lowerer, value.lossy_division);
  for (int i = 0; i < value.type->size; i++)
    value.parts[i] = apply1(lowerer->graph, OP_TO_FLOAT, value.parts[i]);
  return (Value){type_vector(TYPE_FLOAT, value.type->rows), value.parts};
}

// It stays one call, so that where rounding matters the driver rounds it as it did the original.
NodeId dot_product(Lowerer *lowerer, const NodeId *a, const NodeId *b, int count) {
  Graph *graph = lowerer->graph;
  if (count == 1) return multiply(graph, a[0], b[0]);
  NodeId left = vector(graph, a, count);
  return apply2(graph, OP_DOT, left, vector(graph, b, count));
}

static Value linear_product(Lowerer *lowerer, const Type *type, Value left, Value right) {
  Value result = new_value(lowerer, type);
  int inner = right.type->rows, rows = is_vector(left.type) ? 1 : left.type->rows;
  for (int i = 0; i < type->size; i++) {
    const NodeId *column = right.parts + i / rows * inner;
    NodeId row[4] = {0};
    for (int k = 0; k < inner; k++) row[k] = left.parts[k * rows + i % rows];
    result.parts[i] = rows == 1 ? dot_product(lowerer, row, column, inner)
                                : sum_of_products(lowerer->graph, row, column, inner);
  }
  return result;
}

static NodeId scalar_operation(Graph *graph, int op, NodeId a, NodeId b) {
  switch (op) {
  case TOKEN_PLUS: return add(graph, a, b);
  case TOKEN_MINUS: return subtract(graph, a, b);
  case TOKEN_STAR: return multiply(graph, a, b);
  case TOKEN_SLASH: return divide(graph, a, b);
  case TOKEN_PERCENT: return subtract(graph, a, multiply(graph, divide(graph, a, b), b));
  case TOKEN_LESS: return apply2(graph, OP_LESS, a, b);
  case TOKEN_LESS_EQUAL: return apply2(graph, OP_LESS_EQUAL, a, b);
  case TOKEN_GREATER: return apply2(graph, OP_LESS, b, a);
  case TOKEN_GREATER_EQUAL: return apply2(graph, OP_LESS_EQUAL, b, a);
  case TOKEN_EQUAL: return apply2(graph, OP_EQUAL, a, b);
  default: return apply2(graph, OP_NOT_EQUAL, a, b); // also ^^
  }
}

static Value compare_wholes(Lowerer *lowerer, const Expression *op, Value left, Value right) {
  Graph *graph = lowerer->graph;
  NodeId all = boolean(graph, op->op == TOKEN_EQUAL);
  for (int i = 0; i < left.type->size; i++)
    all = apply2(graph, op->op == TOKEN_EQUAL ? OP_AND : OP_OR, all,
                 scalar_operation(graph, op->op, left.parts[i], right.parts[i]));
  return value_of_node(lowerer, op->type, all);
}

static bool drops_remainder(const Graph *graph, NodeId a, NodeId b) {
  if (!is_constant(graph, a) || !is_constant(graph, b) || has_value(graph, b, 0)) return false;
  return fmod(node_at(graph, a)->value, node_at(graph, b)->value) != 0;
}

static Value each_component(Lowerer *lowerer, const Expression *op, Value left, Value right) {
  Value result = new_value(lowerer, op->type);
  bool is_integer = op->type->kind == TYPE_INT;
  if (is_integer)
    result.lossy_division = left.lossy_division ? left.lossy_division : right.lossy_division;
  for (int i = 0; i < op->type->size; i++) {
    NodeId a = part_of(left, i), b = part_of(right, i);
    result.parts[i] = scalar_operation(lowerer->graph, op->op, a, b);
    if (is_integer && op->op == TOKEN_SLASH && drops_remainder(lowerer->graph, a, b))
      result.lossy_division = op;
  }
  return result;
}

Value operate(Lowerer *lowerer, const Expression *op, Value left, Value right) {
  if (left.type->kind == TYPE_FLOAT) right = to_float(lowerer, right);
  if (right.type->kind == TYPE_FLOAT) left = to_float(lowerer, left);
  if (op->op == TOKEN_EQUAL || op->op == TOKEN_NOT_EQUAL)
    return compare_wholes(lowerer, op, left, right);
  bool is_linear = op->op == TOKEN_STAR && left.type->size > 1 && right.type->size > 1 &&
                   (is_matrix(left.type) || is_matrix(right.type));
  Value result = is_linear ? linear_product(lowerer, op->type, left, right)
                           : each_component(lowerer, op, left, right);
  check_folding(lowerer, op, op->right);
  return result;
}

static NodeId convert(Graph *graph, NodeId value, TypeKind kind) {
  Scalar from = node_at(graph, value)->scalar, to = scalar_of(kind);
  if (from == to) return value;
  if (to == SCALAR_BOOL) return apply2(graph, OP_NOT_EQUAL, value, constant(graph, from, 0));
  if (from == SCALAR_BOOL)
    return choose(graph, value, constant(graph, to, 1), constant(graph, to, 0));
  return apply1(graph, to == SCALAR_FLOAT ? OP_TO_FLOAT : OP_TO_INT, value);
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

Value construct(Lowerer *lowerer, const Expression *call) {
  const Type *type = call->type;
  Value result = new_value(lowerer, type);
  int filled = 0, mark = lowerer->scratch_used;
  for (int i = 0; i < call->items.count; i++, lowerer->scratch_used = mark) {
    Value argument = evaluate(lowerer, call->items.items[i]);
    if (is_matrix(type) && call->items.count == 1 && !is_vector(argument.type)) {
      fill_matrix(lowerer->graph, result, argument);
      return result;
    }
    for (int j = 0; j < argument.type->size && filled < type->size; j++)
      result.parts[filled++] = is_basic(type)
                                   ? convert(lowerer->graph, argument.parts[j], type->kind)
                                   : argument.parts[j];
  }
  for (; filled < type->size; filled++) result.parts[filled] = result.parts[0];
  return result;
}
