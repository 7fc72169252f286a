// A fault in an expression that is constant as written is an error wherever it stands, also in code
// that lowering never runs. This walk works out every such expression once more to find those.
#include "lower/lowerer.h"

static void probe(Lowerer *lowerer, const Expression *expression);

static bool is_sound(const Expression *expression) {
  return expression && expression->type && expression->type->kind < TYPE_REFUSED;
}

// Stands for a value of that type that is known only at run time.
static Value unknown(Lowerer *lowerer, const Type *type) {
  Value value = new_value(lowerer, type);
  Scalar scalar = type->kind == TYPE_INT ? SCALAR_INT : SCALAR_FLOAT;
  for (int i = 0; i < type->size; i++)
    value.parts[i] = input(lowerer->graph, INPUT_STEP, 0, scalar);
  return value;
}

// A constant operand can be a zero divisor, or a lossy quotient that becomes a float.
static void probe_operation(Lowerer *lowerer, const Expression *op, Value left,
                            const Type *left_type) {
  const Expression *right = op->right;
  bool is_arithmetic = op->op != TOKEN_COMMA && op->op != TOKEN_ASSIGN && is_sound(op) &&
                       is_numeric(left_type) && is_numeric(right->type);
  bool can_fail = is_arithmetic && (op->op == TOKEN_SLASH || op->op == TOKEN_PERCENT ||
                                    left_type->kind != right->type->kind);
  if (!can_fail || !right->is_constant) probe(lowerer, right);
  if (!can_fail || (!left.parts && !right->is_constant)) return;
  if (!left.parts) left = unknown(lowerer, left_type);
  operate(lowerer, op, left,
          right->is_constant ? evaluate(lowerer, right) : unknown(lowerer, right->type));
}

// The links that are still constant make a chain of their own.
static void probe_chain(Lowerer *lowerer, const Expression *chain) {
  Expression start = *chain;
  start.items.count = 0;
  while (start.items.count < chain->items.count &&
         chain->items.items[start.items.count]->is_constant)
    start.items.count++;
  start.becomes_float = false;
  int mark = lowerer->scratch_used;
  Value left = chain->left->is_constant ? evaluate(lowerer, &start) : (Value){0};
  if (!left.parts) probe(lowerer, chain->left);
  for (int i = start.items.count; i < chain->items.count; i++, lowerer->scratch_used = mark) {
    probe_operation(lowerer, chain->items.items[i], left,
                    i ? chain->items.items[i - 1]->type : chain->left->type);
    left = (Value){0};
  }
}

static void probe(Lowerer *lowerer, const Expression *expression) {
  if (!is_sound(expression) || expression->kind == EXPRESSION_LITERAL ||
      expression->kind == EXPRESSION_NAME)
    return;
  int mark = lowerer->scratch_used;
  if (expression->is_constant) {
    evaluate(lowerer, expression);
  } else if (expression->kind == EXPRESSION_CHAIN) {
    probe_chain(lowerer, expression);
  } else {
    bool is_call = expression->kind == EXPRESSION_CALL ||
                   expression->kind == EXPRESSION_CONSTRUCT ||
                   expression->kind == EXPRESSION_BUILTIN;
    if (!is_call) probe(lowerer, expression->left);
    if (expression->kind == EXPRESSION_ASSIGN)
      probe_operation(lowerer, expression, (Value){0}, expression->left->type);
    else
      probe(lowerer, expression->right);
    for (int i = 0; i < expression->items.count; i++) probe(lowerer, expression->items.items[i]);
  }
  lowerer->scratch_used = mark;
}

void check_constants(Lowerer *lowerer, const Statement *statement) {
  if (!statement || statement->is_refused) return;
  if (statement->kind != STATEMENT_BLOCK) move_to(lowerer, statement->location);
  if (statement->kind != STATEMENT_DECLARATION) probe(lowerer, statement->expression);
  probe(lowerer, statement->step);
  for (int i = 0; i < statement->declarators.count; i++)
    if (statement->declarators.items[i]->variable)
      probe(lowerer, statement->declarators.items[i]->value);
  for (int i = 0; i < statement->items.count; i++)
    check_constants(lowerer, statement->items.items[i]);
  check_constants(lowerer, statement->start);
  check_constants(lowerer, statement->body);
  check_constants(lowerer, statement->otherwise);
}
