#include "ir/type.h"

#include <assert.h>
#include <string.h>

const Type type_void = {"void", TYPE_VOID}, type_error = {"?", TYPE_ERROR};

#define SAMPLER(name, its_shape, its_texel) \
  { name, TYPE_SAMPLER, .size = 1, .shape = (its_shape), .texel = (its_texel), .has_sampler = true }
#define SAMPLERS(name, shape)                                           \
  SAMPLER(name, shape, TYPE_FLOAT), SAMPLER("i" name, shape, TYPE_INT), \
      SAMPLER("u" name, shape, TYPE_UINT)
const Type sampler_types[SAMPLER_TYPES] = {
    SAMPLERS("sampler2D", SHAPE_2D), SAMPLERS("sampler3D", SHAPE_3D),
    SAMPLERS("samplerCube", SHAPE_CUBE), SAMPLERS("sampler2DArray", SHAPE_LAYERS)};

#define SHAPE(name, kind, rows, columns) \
  { name, kind, rows, columns, (rows) * (columns) }
// clang-format off
static const Type basics[] = {
  SHAPE("float",  TYPE_FLOAT, 1, 1), SHAPE("vec2",   TYPE_FLOAT, 2, 1), SHAPE("vec3",   TYPE_FLOAT, 3, 1), SHAPE("vec4", TYPE_FLOAT, 4, 1),
  SHAPE("int",    TYPE_INT,   1, 1), SHAPE("ivec2",  TYPE_INT,   2, 1), SHAPE("ivec3",  TYPE_INT,   3, 1), SHAPE("ivec4", TYPE_INT,  4, 1),
  SHAPE("uint",   TYPE_UINT,  1, 1), SHAPE("uvec2",  TYPE_UINT,  2, 1), SHAPE("uvec3",  TYPE_UINT,  3, 1), SHAPE("uvec4", TYPE_UINT, 4, 1),
  SHAPE("bool",   TYPE_BOOL,  1, 1), SHAPE("bvec2",  TYPE_BOOL,  2, 1), SHAPE("bvec3",  TYPE_BOOL,  3, 1), SHAPE("bvec4", TYPE_BOOL, 4, 1),
  SHAPE("mat2",   TYPE_FLOAT, 2, 2), SHAPE("mat2x3", TYPE_FLOAT, 3, 2), SHAPE("mat2x4", TYPE_FLOAT, 4, 2),
  SHAPE("mat3x2", TYPE_FLOAT, 2, 3), SHAPE("mat3",   TYPE_FLOAT, 3, 3), SHAPE("mat3x4", TYPE_FLOAT, 4, 3),
  SHAPE("mat4x2", TYPE_FLOAT, 2, 4), SHAPE("mat4x3", TYPE_FLOAT, 3, 4), SHAPE("mat4",   TYPE_FLOAT, 4, 4)};
// clang-format on
enum { FIRST_MATRIX = 16 };

const Type *type_vector(TypeKind kind, int rows) {
  static const int firsts[] = {[TYPE_FLOAT] = 0, [TYPE_INT] = 4, [TYPE_UINT] = 8, [TYPE_BOOL] = 12};
  const Type *type = &basics[firsts[kind] + rows - 1];
  assert(type->kind == kind && type->rows == rows);
  return type;
}

const Type *type_matrix(int rows, int columns) {
  return columns == 1 ? type_vector(TYPE_FLOAT, rows)
                      : &basics[FIRST_MATRIX + 3 * (columns - 2) + rows - 2];
}

const Type *type_array(Arena *arena, const Type *element, int length) {
  if (is_faulty(element)) return element;
  const char *name = length ? format(arena, "%.200s[%d]", element->name, length)
                            : format(arena, "%.200s[]", element->name);
  Type type = {name,
               TYPE_ARRAY,
               .size = element->size * length,
               .nesting = element->nesting + 1,
               .element = element,
               .length = length,
               .has_sampler = element->has_sampler,
               .has_array_of_arrays = element->element || element->has_array_of_arrays};
  return arena_copy(arena, &type, sizeof type);
}

static bool is_refused(const char *name) {
  const char *rest = name + (name[0] == 'i' || name[0] == 'u');
  return starts_with(rest, "sampler") &&
         is_listed("1D 2DShadow CubeShadow 2DArrayShadow 2DRect 2DMS ExternalOES",
                   rest + strlen("sampler"));
}

const Type *type_named(Arena *arena, const char *name) {
  if (!strchr("bfimsuv", name[0])) return NULL;
  for (int i = 0; i < COUNT_OF(basics); i++)
    if (name[0] == basics[i].name[0] && equal(name, basics[i].name)) return &basics[i];
  if (is_listed("mat2x2 mat3x3 mat4x4", name)) return type_matrix(name[3] - '0', name[3] - '0');
  if (equal(name, type_void.name)) return &type_void;
  for (int i = 0; i < SAMPLER_TYPES; i++)
    if (equal(name, sampler_types[i].name)) return &sampler_types[i];
  return is_refused(name) ? arena_copy(arena, &(Type){name, TYPE_REFUSED}, sizeof(Type)) : NULL;
}

const char *type_name_at(int index) {
  if (index < COUNT_OF(basics)) return basics[index].name;
  index -= COUNT_OF(basics);
  if (index < SAMPLER_TYPES) return sampler_types[index].name;
  return index == SAMPLER_TYPES ? type_void.name : NULL;
}

const Type *type_indexed(const Type *type) {
  if (is_matrix(type)) return type_vector(TYPE_FLOAT, type->rows);
  return is_vector(type) ? type_scalar(type->kind) : type->element;
}

bool same_type(const Type *a, const Type *b) {
  if (a->kind == TYPE_REFUSED && b->kind == TYPE_REFUSED) return equal(a->name, b->name);
  return a == b ||
         (a->element && b->element && a->length == b->length && same_type(a->element, b->element));
}

bool converts_to(const Type *from, const Type *to) {
  if (from->kind == TYPE_INT && to == type_vector(TYPE_UINT, from->rows)) return true;
  return is_integer(from) && to == type_vector(TYPE_FLOAT, from->rows);
}
