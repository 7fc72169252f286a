#include "ir/aggregate.h"

#include <string.h>

#include "support/bounds.h"

static int rounded_up(int size, int alignment) {
  return (size + alignment - 1) / alignment * alignment;
}

int std140_offset(const Type *type, int end) {
  bool is_small = is_basic(type) && !is_matrix(type) && type->rows <= 2;
  return rounded_up(end, is_small ? 4 * type->rows : 16);
}

// An element of an array, a column of a matrix and a struct each take a multiple of 16 bytes.
int std140_size(const Type *type) {
  if (type->element) return type->length * rounded_up(std140_size(type->element), 16);
  if (type->kind != TYPE_STRUCT) return is_matrix(type) ? 16 * type->columns : 4 * type->rows;
  int end = 0;
  for (int i = 0; i < type->length; i++)
    end = std140_offset(type->fields[i].type, end) + std140_size(type->fields[i].type);
  return rounded_up(end, 16);
}

int count_outer_arrays(const Leaf *leaf) {
  return leaf->arrays.count - ends_with(leaf->path, "[]");
}

static bool add_leaf(Arena *arena, Leaf leaf, int *room, Leaves *leaves) {
  int elements = 1;
  int names = 1;
  for (int i = 0; i < leaf.arrays.count; i++) {
    elements *= leaf.arrays.items[i].length;
    if (i < count_outer_arrays(&leaf)) names = elements;
  }
  if (leaf.arrays.count) leaf.type = type_array(arena, leaf.type, elements);
  PUSH(arena, *leaves, leaf);
  *room -= names;
  return *room >= 0;
}

typedef struct {
  Arena *arena;
  int *room;
  Leaves *leaves;
  bool wants_samplers; // and nothing else; or else all but those
} Lister;

static bool descend(const Lister *lister, Leaf whole);

static bool descend_into_fields(const Lister *lister, Leaf whole) {
  for (int i = 0, end = 0; i < whole.type->length; i++) {
    Field field = whole.type->fields[i];
    int start = std140_offset(field.type, end);
    end = start + std140_size(field.type);
    Leaf part = whole;
    part.path = format(lister->arena, "%s.%.*s", whole.path, LIMIT_INTERFACE_NAME, field.name);
    part.type = field.type;
    part.first += field.offset;
    part.byte_offset += start;
    if (!descend(lister, part)) return false;
  }
  return true;
}

static bool descend_into_each_element(const Lister *lister, Leaf whole) {
  for (int i = 0; i < whole.type->length; i++) {
    Leaf part = whole;
    part.path = format(lister->arena, "%s[%d]", whole.path, i);
    part.type = whole.type->element;
    part.first += i * part.type->size;
    if (!descend(lister, part)) return false;
  }
  return true;
}

static bool descend_into_all_elements(const Lister *lister, Leaf whole) {
  const Type *array = whole.type;
  Leaf part = whole;
  part.path = format(lister->arena, "%s[]", whole.path);
  part.type = array->element;
  part.arrays.items = NULL;
  part.arrays.count = part.arrays.capacity = 0;
  for (int i = 0; i < whole.arrays.count; i++)
    PUSH(lister->arena, part.arrays, whole.arrays.items[i]);
  PUSH(lister->arena, part.arrays,
       (Dimension){array->length, array->element->size, std140_size(array) / array->length});
  return descend(lister, part);
}

static bool descend(const Lister *lister, Leaf whole) {
  const Type *type = whole.type;
  if (strlen(whole.path) > LIMIT_INTERFACE_NAME) return false;
  if (lister->wants_samplers ? !type->has_sampler : type->kind == TYPE_SAMPLER) return true;
  if (type->kind == TYPE_STRUCT) return descend_into_fields(lister, whole);
  if (!type->element) return add_leaf(lister->arena, whole, lister->room, lister->leaves);
  if (lister->wants_samplers) return descend_into_each_element(lister, whole);
  return descend_into_all_elements(lister, whole);
}

bool list_leaves(Arena *arena, Leaf uniform, int *room, Leaves *leaves) {
  if (*room < 0) return false;
  bool is_instance = uniform.aggregate->is_block && uniform.aggregate->name;
  if (element_or_self(uniform.type)->kind == TYPE_STRUCT && !is_instance)
    uniform.in_struct = uniform.path;
  return descend(&(Lister){arena, room, leaves, false}, uniform) &&
         descend(&(Lister){arena, room, leaves, true}, uniform);
}

int place_in_uniform(const Leaf *leaf, int scalar) {
  int size = element_or_self(leaf->type)->size;
  int place = leaf->first + scalar % size;
  int element = scalar / size;
  for (int i = leaf->arrays.count - 1; i >= 0; i--) {
    Dimension array = leaf->arrays.items[i];
    place += element % array.length * array.stride;
    element /= array.length;
  }
  return place;
}
