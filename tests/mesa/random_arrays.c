#include "random_arrays.h"

#include "random_steps.h"

static Array *new_array(Maker *maker, int length) {
  static const Shape shapes[] = {
      {KIND_FLOAT, 1}, {KIND_FLOAT, 1}, {KIND_FLOAT, 2}, {KIND_FLOAT, 3}, {KIND_INT, 1}};
  Array *array = pool_allocate(sizeof *array);
  array->name = printed("a%d", ++maker->serial);
  array->shape = shapes[roll(&maker->dice, LENGTH_OF(shapes))];
  if (maker->has_unsigned && roll(&maker->dice, 3) == 0) array->shape = a_uint;
  array->length = length;
  return array;
}

// `list` has a comma before each element.
static const char *declaration_of(const Array *array, const char *list) {
  const char *type = shape_name(array->shape);
  return printed("%s %s[%d] = %s[](%s);", type, array->name, array->length, type, list + 2);
}

const char *add_table(Maker *maker) {
  static const int lengths[] = {3, 8, 17, 40};
  Array *array = new_array(maker, lengths[roll(&maker->dice, LENGTH_OF(lengths))]);
  Numbers *table = pool_allocate(array->length * sizeof *table);
  const char *list = "";
  for (int i = 0; i < array->length; i++) {
    const Term *value = random_constant(maker, array->shape);
    table[i] = value->constant;
    list = printed("%s, %s", list, value->text);
  }
  array->table = table;
  maker->arrays[maker->array_count++] = array;
  return printed("const %s\n", declaration_of(array, list));
}

static const Term *element_at(const Array *array, const Term *index, const char *index_text) {
  const char *text = printed("%s[%s]", array->name, index_text);
  return kept_term((Term){TERM_ELEMENT, text, array->shape, .picks = {0, 1, 2, 3}, .array = array,
                          .arguments = {index}});
}

Step *array_declaration(Maker *maker) {
  Array *array = new_array(maker, 2 + roll(&maker->dice, 4));
  array->slot = new_slots(maker, array->length);
  Step *declaration = kept_step((Step){.form = STEP_SEQUENCE});
  const Step **link = &declaration->arms[0];
  const char *list = "";
  for (int i = 0; i < array->length; i++) {
    const Term *index = int_term(i);
    const Term *value = random_term(maker, array->shape, 1);
    link = append(link, assignment(element_at(array, index, index->text), value));
    list = printed("%s, %s", list, value->text);
  }
  declaration->text = printed("\n%s", declaration_of(array, list));
  maker->arrays[maker->array_count++] = array;
  // One element then changes, so that the array is more than a list of choices.
  const Term *element = random_element(maker, array);
  Step *change = assignment(element, random_term(maker, array->shape, 1));
  append(link, change);
  declaration->text = printed("%s%s", declaration->text, change->text);
  return declaration;
}

const Array *random_array(Maker *maker) {
  if (maker->array_count == 0 || maker->sees_only_uniforms) return NULL;
  return maker->arrays[roll(&maker->dice, maker->array_count)];
}

const Term *random_element(Maker *maker, const Array *array) {
  add_work(maker, array->length * array->shape.size / 2);
  const Term *index = NULL;
  if (roll(&maker->dice, 2))
    index = combined(maker, "i=f", "int(4 * clamp($0, -2, 2))", position_part(maker), NULL);
  else
    index = random_term(maker, an_int, roll(&maker->dice, 2));
  if (roll(&maker->dice, 3) == 0) {
    index = combined(maker, "i=ii", "(abs($0) % $1)", index, int_term(array->length));
    return element_at(array, index, index->text);
  }
  // With the uniform in it the index is never a constant, which would have to be in range.
  const Term *stride = int_term(1 + array->length / 4);
  index = combined(maker, "i=ii", "($0 * $1 + count - 1)", index, stride);
  return element_at(array, index, printed("CLAMPED(%s, %d)", index->text, array->length));
}
