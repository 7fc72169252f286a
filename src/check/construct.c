// Constructors: of scalars, vectors and matrices, of structs, and of arrays.
#include "check/checker.h"

static const Type *construct_basic(Checker *checker, Expression *call, const Type *type) {
  int given = 0;
  for (int i = 0; i < call->items.count; i++) {
    const Expression *argument = call->items.items[i];
    if (!is_basic(argument->type))
      return complain(checker, expression_start(argument), "%s cannot be made from %s",
                      a_type(checker, type), a_type(checker, argument->type));
    if (is_matrix(type) && is_matrix(argument->type) && call->items.count > 1)
      return complain(checker, expression_start(argument),
                      "a matrix that is made from a matrix takes no other argument");
    if (given >= type->size)
      return complain(checker, expression_start(argument),
                      "too many arguments: %s has %d component%s", a_type(checker, type),
                      type->size, type->size == 1 ? "" : "s");
    given += argument->type->size;
  }
  bool is_resized =
      is_matrix(type) && call->items.count == 1 && is_matrix(call->items.items[0]->type);
  if (given == 1 || given >= type->size || is_resized) return type;
  return complain(checker, call->location, "%s needs %d component%s, but is given %d",
                  a_type(checker, type), type->size, type->size == 1 ? "" : "s", given);
}

static const Type *construct_aggregate(Checker *checker, Expression *call, const Type *type) {
  if (call->items.count != type->length)
    return complain(checker, call->location, "%s needs %d %s%s, but is given %d",
                    a_type(checker, type), type->length, type->element ? "element" : "field",
                    type->length == 1 ? "" : "s", call->items.count);
  for (int i = 0; i < call->items.count; i++) {
    Expression *argument = call->items.items[i];
    const Type *wanted = type->element ? type->element : type->fields[i].type;
    if (coerce(argument, wanted)) continue;
    const char *part = type->element
                           ? "an element"
                           : format(checker->arena, "the field '%s'", type->fields[i].name);
    return complain(checker, expression_start(argument), "%s of %s is %s, but this is %s", part,
                    a_type(checker, type), a_type(checker, wanted),
                    a_type(checker, argument->type));
  }
  return type;
}

const Type *check_construction(Checker *checker, Expression *call, const Type *type) {
  call->kind = EXPRESSION_CONSTRUCT;
  if (is_basic(type)) return construct_basic(checker, call, type);
  if (type->kind == TYPE_ARRAY && !type->length)
    type = sized_array(checker, type->element, call->items.count, call->location);
  if (!type->has_sampler && (type->kind == TYPE_ARRAY || type->kind == TYPE_STRUCT))
    return construct_aggregate(checker, call, type);
  return type->kind == TYPE_ERROR
             ? type
             : complain(checker, call->location, "'%s' has no constructor", type->name);
}
