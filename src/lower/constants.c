// A fault in an expression that is constant as written is an error wherever it stands, also in code
// that lowering never runs. This walk works out every such expression once more to find those.
// It leaves to lowering what a constant condition guards, as in `K > 0.0 ? 1.0 / K : 0.0`.
#include "lower/lowerer.h"

static void probe(Lowerer *lowerer, const Expression *expression);

static bool is_sound(const Expression *expression) {
  return expression && expression->type && !is_faulty(expression->type);
}

// Constant, or with a constant before its first && or ||.
static bool may_be_decided(const Expression *condition) {
  if (condition->kind != EXPRESSION_CHAIN) return condition->is_constant;
  const Expression *before = condition->left;
  for (int i = 0; i < condition->items.count; before = condition->items.items[i++])
    if (condition->items.items[i]->op == TOKEN_AND || condition->items.items[i]->op == TOKEN_OR)
      break;
  return before->is_constant;
}

// Stands for a value of that type that is known only at run time.
static Value unknown(Lowerer *lowerer, const Type *type) {
  Value value = new_value(lowerer, type);
  for (int i = 0; i < type->size; i++)
    value.parts[i] = input(lowerer->graph, INPUT_STEP, 0, scalar_of(type->kind));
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
  start.becomes_float = start.becomes_uint = false;
  int mark = lowerer->scratch_used;
  Value left = chain->left->is_constant ? evaluate(lowerer, &start) : (Value){0};
  if (!left.parts) probe(lowerer, chain->left);
  for (int i = start.items.count; i < chain->items.count; i++, lowerer->scratch_used = mark) {
    if (left.parts && left.type->kind == TYPE_BOOL) break;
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
    bool is_guarded =
        expression->kind == EXPRESSION_CONDITIONAL && may_be_decided(expression->left);
    for (int i = 0; i < expression->items.count && !is_guarded; i++)
      probe(lowerer, expression->items.items[i]);
  }
  lowerer->scratch_used = mark;
}

static bool is_constant_guard(const Statement *statement) {
  bool branches = statement->kind == STATEMENT_IF || statement->kind == STATEMENT_SWITCH ||
                  statement->kind == STATEMENT_LOOP;
  return branches && statement->expression && may_be_decided(statement->expression);
}

// A guard may jump away, and so it covers the statements after it too.
static void check_items(Lowerer *lowerer, const Statement *block) {
  bool is_guarded = false;
  for (int i = 0; i < block->items.count; i++) {
    const Statement *item = block->items.items[i];
    if (!is_guarded || item->kind == STATEMENT_FUNCTION) check_constants(lowerer, item);
    is_guarded |= is_constant_guard(item);
  }
}

void check_constants(Lowerer *lowerer, const Statement *statement) {
  if (!statement || statement->is_refused) return;
  if (statement->kind != STATEMENT_BLOCK) move_to(lowerer, statement->location);
  if (statement->kind != STATEMENT_DECLARATION) probe(lowerer, statement->expression);
  if (is_constant_guard(statement)) return;
  probe(lowerer, statement->step);
  for (int i = 0; i < statement->declarators.count; i++)
    if (statement->declarators.items[i]->variable)
      probe(lowerer, statement->declarators.items[i]->value);
  check_items(lowerer, statement);
  check_constants(lowerer, statement->start);
  check_constants(lowerer, statement->body);
  check_constants(lowerer, statement->otherwise);
}
