// Fields, swizzles and indexes.
#include <string.h>

#include "check/checker.h"
#include "support/suggest.h"

static const Type *check_struct_field(Checker *checker, Expression *field, const Type *whole) {
  Suggestion suggestion = suggestion_for(field->text);
  for (int i = 0; i < whole->length; i++)
    if (equal(whole->fields[i].name, field->text)) {
      field->offset = whole->fields[i].offset;
      return whole->fields[i].type;
    }
  for (int i = 0; i < whole->length; i++) suggestion_offer(&suggestion, whole->fields[i].name);
  const char *advice =
      suggestion.best ? format(checker->arena, "; did you mean '%s'?", suggestion.best) : "";
  return complain(checker, field->location, "'%s' has no field '%s'%s", whole->name, field->text,
                  advice);
}

static const Type *check_swizzle(Checker *checker, Expression *swizzle, const Type *whole) {
  const char *text = swizzle->text;
  const char *set = strchr("rgba", text[0]) ? "rgba" : strchr("stpq", text[0]) ? "stpq" : "xyzw";
  size_t count = strlen(text);
  if (strspn(text, "xyzwrgbastpq") < count) {
    complain(checker, swizzle->location, "%s has no field '%s'; its components are '%.*s'",
             a_type(checker, whole), text, whole->size, "xyzw");
    if (table_get(&checker->builtins, text))
      note(checker->context, NOWHERE, "for the function, write %s(v)", text);
    return &type_error;
  }
  if (strspn(text, set) < count)
    return complain(checker, swizzle->location,
                    "'.%s' mixes the sets xyzw, rgba and stpq; keep to one", text);
  if (count > 4)
    return complain(checker, swizzle->location, "'.%s' has more than four components", text);
  for (size_t i = 0; i < count; i++) {
    swizzle->swizzle[i] = (uint8_t)(strchr(set, text[i]) - set);
    if (swizzle->swizzle[i] >= whole->size)
      return complain(checker, swizzle->location, "%s has no component '%c', only '%.*s'",
                      a_type(checker, whole), text[i], whole->size, set);
  }
  swizzle->kind = EXPRESSION_SWIZZLE;
  return type_vector(whole->kind, (int)count);
}

const Type *check_field(Checker *checker, Expression *field) {
  if (report_foreign_module(checker, field)) return &type_error;
  const Type *whole = check_expression(checker, field->left);
  field->is_constant = field->left->is_constant;
  if (whole->kind == TYPE_ERROR) return whole;
  if (whole->kind == TYPE_STRUCT) return check_struct_field(checker, field, whole);
  if (is_basic(whole) && !is_matrix(whole)) return check_swizzle(checker, field, whole);
  complain(checker, field->location, "%s has no field '%s'", a_type(checker, whole), field->text);
  if (type_indexed(whole))
    note(checker->context, NOWHERE,
         equal(field->text, "length") ? "write .length()" : "index it, as in [0]");
  return &type_error;
}

static bool is_in_buffer(const Expression *part) {
  while (part->kind == EXPRESSION_INDEX || part->kind == EXPRESSION_FIELD) part = part->left;
  return part->kind == EXPRESSION_NAME && part->variable->is_in_buffer;
}

const Type *check_index(Checker *checker, Expression *index) {
  if (!index->right)
    return complain(checker, index->location, "expected an index between '[' and ']'");
  const Type *whole = check_expression(checker, index->left),
             *type = check_expression(checker, index->right);
  if (whole->kind == TYPE_ERROR || type->kind == TYPE_ERROR) return &type_error;
  const Type *part = type_indexed(whole);
  if (!part)
    return complain(checker, index->location, "%s cannot be indexed", a_type(checker, whole));
  if (!is_integer(type) || !is_scalar(type)) {
    complain(checker, expression_start(index->right), "an index must be an int, but this is %s",
             a_type(checker, type));
    hint_conversion(checker, type, type_scalar(TYPE_INT));
    return &type_error;
  }
  if (!index->right->is_constant) return part;
  index->is_constant = index->left->is_constant;
  long long at = constant_integer(checker, index->right, 0);
  int count = whole->size / part->size;
  if (at >= 0 && (at < count || (whole->element && is_in_buffer(index)))) return part;
  return complain(checker, expression_start(index->right),
                  "the index %lld is outside %s, whose indexes are 0 to %d", at,
                  a_type(checker, whole), count - 1);
}
