// From the way a type is written to the type.
#include "check/checker.h"

static const Type *within_limits(Checker *checker, int64_t size, int nesting, Location location) {
  if (size > LIMIT_ARRAY_SCALARS)
    return complain(checker, location,
                    "this holds more than %d numbers, which is the limit for one array or struct",
                    LIMIT_ARRAY_SCALARS);
  if (nesting > LIMIT_TYPE_NESTING)
    return complain(checker, location, "types are nested more than %d deep, which is the limit",
                    LIMIT_TYPE_NESTING);
  return NULL;
}

static const Type *array_of(Checker *checker, const Type *element, int length, Location location) {
  if (!element->size && !is_faulty(element))
    return complain(checker, location, "there can be no array of '%s'", element->name);
  const Type *failure =
      within_limits(checker, (int64_t)element->size * length, element->nesting + 1, location);
  return failure ? failure : type_array(checker->arena, element, length);
}

const Type *sized_array(Checker *checker, const Type *element, int length, Location location) {
  if (length < 1)
    return complain(checker, location, "an array needs at least one element, but this has %d",
                    length);
  return array_of(checker, element, length, location);
}

static const Type *bracketed(Checker *checker, const Type *element, Expression *length,
                             Location location) {
  int64_t value;
  if (!length) return array_of(checker, element, 0, location);
  if (!check_constant_int(checker, length, "the length of an array", &value)) return &type_error;
  if (value > INT32_MAX) value = INT32_MAX;
  return sized_array(checker, element, (int)value, expression_start(length));
}

const Type *spelled_type(Checker *checker, Expression *expression) {
  if (expression->kind == EXPRESSION_INDEX) {
    const Type *element = spelled_type(checker, expression->left);
    return element ? bracketed(checker, element, expression->right, expression->location) : NULL;
  }
  if (expression->kind != EXPRESSION_NAME) return NULL;
  const Symbol *symbol = find_symbol(checker, expression->key);
  return symbol ? symbol->type : type_named(checker->arena, name_in_key(expression->key));
}

const Type *declared_type(Checker *checker, const Type *specified, Declarator *declarator) {
  if (specified->kind == TYPE_VOID)
    return complain(checker, declarator->location, "'%s' cannot be void", declarator->name);
  return declarator->is_array
             ? bracketed(checker, specified, declarator->length, declarator->location)
             : specified;
}

typedef struct {
  LIST(Field) fields;
  Table names;
  Type type;
} Layout;

// Gives the type that spoils the struct, or null.
static const Type *add_field(Checker *checker, Layout *layout, const Type *specified,
                             Declarator *declarator) {
  const Type *type = declared_type(checker, specified, declarator);
  if (is_faulty(type)) return type;
  layout->type.has_array_of_arrays |= type->has_array_of_arrays;
  layout->type.has_sampler |= type->has_sampler;
  if (declarator->value)
    return complain(checker, declarator->location, "a field cannot have a value of its own");
  if (!type->size)
    return complain(checker, declarator->location, "the array '%s' needs a length",
                    declarator->name);
  if (table_get(&layout->names, declarator->name))
    return complain(checker, declarator->location, "there is already a field '%s'",
                    declarator->name);
  table_set(&layout->names, declarator->name, declarator);
  PUSH(checker->arena, layout->fields, (Field){declarator->name, type, layout->type.size});
  layout->type.size += type->size;
  if (type->nesting >= layout->type.nesting) layout->type.nesting = type->nesting + 1;
  if (layout->fields.count > LIMIT_FIELDS)
    return complain(checker, declarator->location, "this struct passes the limit of %d fields",
                    LIMIT_FIELDS);
  return within_limits(checker, layout->type.size, layout->type.nesting, declarator->location);
}

static const Type *read_fields(Checker *checker, const Statement *definition, Layout *layout) {
  for (int i = 0; i < definition->body->items.count; i++) {
    Statement *line = definition->body->items.items[i];
    if (line->kind == STATEMENT_BROKEN) return &type_error;
    if (line->kind != STATEMENT_DECLARATION || line->qualifiers)
      return complain(checker, line->location, "a struct holds only fields, as in 'float height;'");
    const Type *specified = specified_type(checker, line), *spoiler = NULL;
    for (int j = 0; j < line->declarators.count && !spoiler; j++)
      spoiler = add_field(checker, layout, specified, line->declarators.items[j]);
    if (spoiler) return spoiler;
  }
  if (!layout->fields.count)
    return complain(checker, definition->location, "a struct needs at least one field");
  layout->type.fields = layout->fields.items;
  layout->type.length = layout->fields.count;
  return arena_copy(checker->arena, &layout->type, sizeof layout->type);
}

const Type *struct_type(Checker *checker, const Statement *definition) {
  Layout layout = {.names = table_in(checker->arena), .type = {definition->name, TYPE_STRUCT}};
  return read_fields(checker, definition, &layout);
}

const Type *specified_type(Checker *checker, Statement *declaration) {
  if (declaration->body) {
    const Type *type = struct_type(checker, declaration);
    if (!equal(declaration->name, "struct"))
      declare_symbol(checker,
                     (Symbol){declaration->key, .type = type, .location = declaration->location});
    return type;
  }
  const Type *type = spelled_type(checker, declaration->expression);
  if (type) return type;
  const Expression *name = declaration->expression;
  while (name->kind == EXPRESSION_INDEX) name = name->left;
  if (name->kind == EXPRESSION_NAME) return report_unknown(checker, name, NAME_OF_TYPE);
  if (!declaration->declarators.count)
    return complain(checker, expression_start(name), "expected a type");
  const Declarator *next = declaration->declarators.items[0];
  return complain(checker, next->location, "expected ';' or an operator before '%s'", next->name);
}
