#include "check/checker.h"
#include "check/scalarise.h"

static bool is_bitwise(int op) {
  return op == TOKEN_BIT_AND || op == TOKEN_BIT_OR || op == TOKEN_BIT_XOR || is_shift(op);
}

// For what a bit operator means in other languages. Gives whether it reported that.
static bool report_habit(Checker *checker, const Expression *op, const Type *operand) {
  bool is_logic =
      (op->op == TOKEN_BIT_AND || op->op == TOKEN_BIT_OR) && op->kind == EXPRESSION_LINK;
  if (op->op == TOKEN_BIT_XOR && operand->kind == TYPE_FLOAT)
    complain(checker, op->location, "'^' is not a power in GLSL; write pow(x, y)");
  else if (is_logic && operand->kind == TYPE_BOOL)
    complain(checker, op->location, "'%s' is a bit operation; for bools, write '%s%s'", op->text,
             op->text, op->text);
  else
    return false;
  return true;
}

// The count need not have the sign of what is shifted.
static const Type *shift_type(const Type *left, const Type *right) {
  if (!is_integer(left) || !is_integer(right)) return NULL;
  return right->size == 1 || right->size == left->size ? left : NULL;
}

// Null if the operands do not fit.
static const Type *arithmetic_type(int op, const Type *left, const Type *right) {
  if (!is_numeric(left) || !is_numeric(right)) return NULL;
  TypeKind kind = common_kind(left, right);
  if ((op == TOKEN_PERCENT || is_bitwise(op)) && kind == TYPE_FLOAT) return NULL;
  if (op == TOKEN_STAR && left->size > 1 && right->size > 1 &&
      (is_matrix(left) || is_matrix(right))) {
    if (is_vector(left))
      return left->rows == right->rows ? type_vector(TYPE_FLOAT, right->columns) : NULL;
    return left->columns == right->rows ? type_matrix(left->rows, right->columns) : NULL;
  }
  const Type *wider = left->size > right->size ? left : right;
  bool fits = left->size == 1 || right->size == 1 ||
              (left->rows == right->rows && left->columns == right->columns);
  return !fits ? NULL : is_matrix(wider) ? wider : type_vector(kind, wider->rows);
}

static const Type *result_type(int op, const Type *left, const Type *right) {
  const Type *truth = type_scalar(TYPE_BOOL);
  switch (op) {
  case TOKEN_AND:
  case TOKEN_OR:
  case TOKEN_XOR: return left == truth && right == truth ? truth : NULL;
  case TOKEN_LESS:
  case TOKEN_LESS_EQUAL:
  case TOKEN_GREATER:
  case TOKEN_GREATER_EQUAL:
    return is_numeric(left) && is_numeric(right) && left->size == 1 && right->size == 1 ? truth
                                                                                        : NULL;
  case TOKEN_EQUAL:
  case TOKEN_NOT_EQUAL:
    if (left->has_sampler || left->kind == TYPE_VOID) return NULL;
    return same_type(left, right) || converts_to(left, right) || converts_to(right, left) ? truth
                                                                                          : NULL;
  case TOKEN_SHIFT_LEFT:
  case TOKEN_SHIFT_RIGHT: return shift_type(left, right);
  default: return arithmetic_type(op, left, right);
  }
}

static const char *advice_for(int op, const Type *left, const Type *right) {
  bool orders = op == TOKEN_LESS || op == TOKEN_LESS_EQUAL || op == TOKEN_GREATER ||
                op == TOKEN_GREATER_EQUAL;
  if (op == TOKEN_PERCENT && is_numeric(left) && is_numeric(right))
    return "'%' is for ints; for floats, write mod(x, y)";
  if (is_bitwise(op) && (left->kind == TYPE_FLOAT || right->kind == TYPE_FLOAT))
    return "bit operations are for integers; convert with uint(x), or take the bits with "
           "floatBitsToUint(x)";
  if (orders && left == type_scalar(TYPE_BOOL))
    return "comparisons do not chain; write 'a < b && b < c'";
  if (orders && (is_vector(left) || is_vector(right)))
    return "to compare components, use lessThan() or greaterThan()";
  if (op == TOKEN_AND || op == TOKEN_OR || op == TOKEN_XOR) return "both sides must be bools";
  if (left->kind == TYPE_BOOL || right->kind == TYPE_BOOL)
    return "a bool is not a number; convert it with float(...)";
  if (op == TOKEN_STAR && left == type_matrix(4, 4) && right == type_vector(TYPE_FLOAT, 3))
    return "for a point, write (m * vec4(p, 1)).xyz; for a direction, mat3(m) * v";
  if (is_vector(left) && is_vector(right))
    return "the sizes must match: pick components, as with '.xy', or add some, as in vec3(v, 0)";
  return NULL;
}

static const Type *check_binary(Checker *checker, const Expression *op, const Type *left,
                                const Type *right) {
  if (left->kind == TYPE_ERROR || right->kind == TYPE_ERROR) return &type_error;
  if (op->op == TOKEN_COMMA) return right;
  if (report_habit(checker, op, right->kind == TYPE_FLOAT ? right : left)) return &type_error;
  const Type *type = result_type(op->op, left, right);
  if (type) return type;
  complain(checker, op->location, "'%s' cannot combine %s and %s", op->text, a_type(checker, left),
           a_type(checker, right));
  if (advice_for(op->op, left, right))
    note(checker->context, NOWHERE, "%s", advice_for(op->op, left, right));
  return &type_error;
}

const Type *check_chain(Checker *checker, Expression *chain) {
  const Type *type = check_expression(checker, chain->left);
  chain->is_constant = chain->left->is_constant;
  for (int i = 0; i < chain->items.count; i++) {
    Expression *link = chain->items.items[i];
    type = link->type = check_binary(checker, link, type, check_expression(checker, link->right));
    chain->is_constant = link->is_constant = chain->is_constant && link->right->is_constant;
  }
  warn_of_dropped_values(checker, chain);
  return type;
}

static bool unary_applies(int op, const Type *type) {
  if (op == TOKEN_NOT) return type == type_scalar(TYPE_BOOL);
  return op == TOKEN_BIT_NOT ? is_integer(type) : is_numeric(type);
}

const Type *check_unary(Checker *checker, Expression *unary) {
  const Type *type = check_expression(checker, unary->left);
  if (type->kind == TYPE_ERROR) return type;
  if (!unary_applies(unary->op, type)) {
    complain(checker, unary->location, "'%s' does not apply to %s", unary->text,
             a_type(checker, type));
    if (unary->op == TOKEN_NOT && type->kind == TYPE_BOOL)
      note(checker->context, NOWHERE, "for a vector, write not(v)");
    return &type_error;
  }
  if (unary->op == TOKEN_INCREMENT || unary->op == TOKEN_DECREMENT)
    check_writable(checker, unary->left);
  else
    unary->is_constant = unary->left->is_constant;
  return type;
}

// Being assigned is not being read.
static const Type *check_target(Checker *checker, Expression *target) {
  const Expression *root = target;
  while (root->kind == EXPRESSION_FIELD || root->kind == EXPRESSION_INDEX) root = root->left;
  const Symbol *symbol = root->kind == EXPRESSION_NAME ? find_symbol(checker, root->key) : NULL;
  bool was_read = symbol && symbol->variable && symbol->variable->is_read;
  const Type *type = check_expression(checker, target);
  if (symbol && symbol->variable) symbol->variable->is_read = was_read;
  check_writable(checker, target);
  return type;
}

const Type *check_assignment(Checker *checker, Expression *assignment) {
  const Expression *left = assignment->left;
  if (assignment->op == TOKEN_ASSIGN && left->kind == EXPRESSION_NAME &&
      !find_symbol(checker, left->key) && !find_variable(checker, left))
    return report_unknown_target(checker, left, check_expression(checker, assignment->right));
  const Type *target = check_target(checker, assignment->left),
             *value = check_expression(checker, assignment->right);
  if (assignment->op == TOKEN_ASSIGN) {
    if (coerce(assignment->right, target)) return target;
    complain(checker, assignment->location, "cannot assign %s to %s", a_type(checker, value),
             a_type(checker, target));
    hint_conversion(checker, value, target);
    return &type_error;
  }
  const Type *result = check_binary(checker, assignment, target, value);
  if (result == target || result->kind == TYPE_ERROR) return result;
  return complain(checker, assignment->location,
                  "'%s' gives %s here, which cannot be assigned to %s", assignment->text,
                  a_type(checker, result), a_type(checker, target));
}
