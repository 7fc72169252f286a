#include <math.h>
#include <stdlib.h>

#include "check/checker.h"

static const Type *check_integer(Checker *checker, Expression *literal) {
  bool is_unsigned = literal->op == TOKEN_UNSIGNED;
  char *end;
  unsigned long long value = strtoull(literal->text, &end, 0);
  if (*end && *end != 'u' && *end != 'U')
    return complain(checker, literal->location,
                    "'%s' starts with 0, so it is octal, which has no digit '%c'", literal->text,
                    *end);
  if (is_unsigned) {
    literal->value = (uint32_t)value;
    if (value <= UINT32_MAX) return type_scalar(TYPE_UINT);
    return complain(checker, literal->location,
                    "'%.40s' is too large for a uint, which has 32 bits", literal->text);
  }
  // As in GLSL, hexadecimal and octal numbers may fill all 32 bits.
  if (value > (literal->text[0] == '0' ? UINT32_MAX : INT32_MAX + (unsigned)literal->is_negated)) {
    const char *advice = value <= UINT32_MAX ? "for a uint, add 'u', and for a float, '.0'"
                                             : "for a float, add '.0'";
    return refuse(
        checker, literal->location,
        format(checker->arena, "'%.40s' is too large for an int; %s", literal->text, advice));
  }
  literal->value = (int32_t)(uint32_t)value;
  return type_scalar(TYPE_INT);
}

static const Type *check_literal(Checker *checker, Expression *literal) {
  literal->is_constant = true;
  if (literal->op == TOKEN_INTEGER || literal->op == TOKEN_UNSIGNED)
    return check_integer(checker, literal);
  if (literal->op == TOKEN_BOOLEAN) {
    literal->value = equal(literal->text, "true");
    return type_scalar(TYPE_BOOL);
  }
  literal->value = strtof(literal->text, NULL);
  if (isfinite(literal->value)) return type_scalar(TYPE_FLOAT);
  return complain(checker, literal->location,
                  "%s is too large for a 32-bit float, which ends at 3.4e38", literal->text);
}

static const Type *check_name(Checker *checker, Expression *name) {
  Variable *variable = find_variable(checker, name);
  if (!variable) return report_unknown(checker, name, NAME_OF_VARIABLE);
  name->variable = variable;
  if (variable->refusal.message) return refuse(checker, name->location, variable->refusal.message);
  variable->is_read = true;
  name->is_constant = variable->is_constant;
  if (variable->input >= 0 || variable->leaves.count)
    mention(checker, (Mention){NULL, variable, name->location});
  return variable->type;
}

bool coerce(Expression *expression, const Type *type) {
  if (expression->type->kind == TYPE_ERROR || type->kind == TYPE_ERROR ||
      same_type(expression->type, type))
    return true;
  if (!converts_to(expression->type, type)) return false;
  expression->becomes_float = type->kind == TYPE_FLOAT;
  expression->becomes_uint = type->kind == TYPE_UINT;
  return true;
}

void hint_conversion(Checker *checker, const Type *from, const Type *to) {
  Context *context = checker->context;
  if (!is_basic(from) || !is_basic(to)) return;
  if (from->size == to->size || from->size == 1 || (is_matrix(from) && is_matrix(to)))
    note(context, NOWHERE, "to convert it, write %s(...)", to->name);
  else if (is_matrix(from) || is_matrix(to))
    return;
  else if (from->size > to->size)
    note(context, NOWHERE, "pick components, as with '.%.*s'", to->size, "xyz");
  else
    note(context, NOWHERE, "add components, as in %s(...%.*s)", to->name,
         3 * (to->size - from->size), ", 0, 0");
}

void check_condition(Checker *checker, Expression *condition) {
  const Type *type = check_expression(checker, condition);
  if (coerce(condition, type_scalar(TYPE_BOOL))) return;
  complain(checker, expression_start(condition), "a condition must be a bool, but this is %s",
           a_type(checker, type));
  if (condition->kind == EXPRESSION_ASSIGN)
    note(checker->context, condition->location, "to compare, write '=='");
  else if (type->kind == TYPE_BOOL)
    note(checker->context, NOWHERE, "reduce it with any() or all()");
  else if (is_scalar(type))
    note(checker->context, NOWHERE, "compare it, as in 'x != 0'");
}

static const Type *check_conditional(Checker *checker, Expression *conditional) {
  Expression *then = conditional->items.items[0], *otherwise = conditional->items.items[1];
  check_condition(checker, conditional->left);
  const Type *first = check_expression(checker, then),
             *second = check_expression(checker, otherwise);
  if (first->kind == TYPE_ERROR || second->kind == TYPE_ERROR) return &type_error;
  conditional->is_constant =
      conditional->left->is_constant && then->is_constant && otherwise->is_constant;
  if (first->has_sampler)
    return complain(checker, conditional->location,
                    "'?:' cannot choose between samplers; choose between their reads");
  if (coerce(otherwise, first)) return first;
  if (coerce(then, second)) return second;
  return complain(checker, conditional->location,
                  "the two sides of '?:' must have one type, but are %s and %s", first->name,
                  second->name);
}

static bool repeats_component(const Expression *swizzle) {
  for (int i = 0; i < swizzle->type->size; i++)
    for (int j = 0; j < i; j++)
      if (swizzle->swizzle[i] == swizzle->swizzle[j]) return true;
  return false;
}

static void check_variable_writable(Checker *checker, Expression *name, const Type *part) {
  Variable *variable = name->variable;
  variable->is_written = true;
  checker->function->moves_vertex |= variable->role == ROLE_RESULT;
  if (variable->role == ROLE_CONST)
    complain(checker, name->location, "'%s' is constant, and cannot be assigned", variable->name);
  else if (part->has_sampler)
    complain(checker, name->location, "a sampler cannot be assigned");
  if ((variable->role != ROLE_UNIFORM && variable->role != ROLE_ATTRIBUTE) ||
      variable->is_assignable)
    return;
  complain(checker, name->location, "'%s' is an input, and cannot be assigned", variable->name);
  if (variable->input == INPUT_NORMAL)
    note(checker->context, NOWHERE, "warpc works out the new normal from 'position' and 'offset'");
  else
    note(checker->context, NOWHERE, "for a value of your own, declare a variable: %s my_%s = ...;",
         variable->type->name, variable->name);
}

void check_writable(Checker *checker, Expression *target) {
  if (target->type->kind == TYPE_ERROR) {
    checker->function->moves_vertex = true; // it may have been meant to
    return;
  }
  const Type *part = target->type;
  for (; target->kind == EXPRESSION_SWIZZLE || target->kind == EXPRESSION_FIELD ||
         target->kind == EXPRESSION_INDEX;
       target = target->left)
    if (target->kind == EXPRESSION_SWIZZLE && repeats_component(target))
      complain(checker, target->location, "'.%s' names a component twice, and cannot be assigned",
               target->text);
  if (target->kind == EXPRESSION_NAME)
    check_variable_writable(checker, target, part);
  else
    complain(checker, expression_start(target),
             "only a variable, or a part of one, can be assigned");
}

int64_t constant_integer(Checker *checker, const Expression *expression, int part) {
  double value = constant_part(checker->constants, expression, part);
  Fault fault = take_constant_fault(checker->constants);
  if (fault.message) complain(checker, fault.location, "%s", fault.message);
  return (int64_t)value;
}

bool check_constant_int(Checker *checker, Expression *expression, const char *purpose,
                        int64_t *value) {
  const Type *type = check_expression(checker, expression);
  if (type->kind == TYPE_ERROR || is_muted(checker)) return false;
  if (!is_integer(type) || !is_scalar(type))
    complain(checker, expression_start(expression), "%s must be an int, but this is %s", purpose,
             a_type(checker, type));
  else if (!expression->is_constant)
    complain(checker, expression_start(expression),
             "%s must be a constant; declare what it uses with 'const'", purpose);
  else {
    *value = constant_integer(checker, expression, 0);
    return true;
  }
  return false;
}

static const Type *type_of(Checker *checker, Expression *expression) {
  switch (expression->kind) {
  case EXPRESSION_LITERAL: return check_literal(checker, expression);
  case EXPRESSION_NAME: return check_name(checker, expression);
  case EXPRESSION_PREFIX:
  case EXPRESSION_POSTFIX: return check_unary(checker, expression);
  case EXPRESSION_CHAIN: return check_chain(checker, expression);
  case EXPRESSION_ASSIGN: return check_assignment(checker, expression);
  case EXPRESSION_CONDITIONAL: return check_conditional(checker, expression);
  case EXPRESSION_FIELD: return check_field(checker, expression);
  case EXPRESSION_INDEX: return check_index(checker, expression);
  default: return check_call(checker, expression);
  }
}

// Only what is free of errors counts as constant, since constants are evaluated at once.
const Type *check_expression(Checker *checker, Expression *expression) {
  int complaints = checker->complaints;
  expression->type = type_of(checker, expression);
  if (expression->type->kind == TYPE_ERROR || complaints != checker->complaints ||
      is_muted(checker))
    expression->is_constant = false;
  return expression->type;
}
