// The types of the language. A value of any type is a flat list of scalars.
#pragma once
#include "support/text.h"

typedef enum {
  TYPE_FLOAT, // these four: a scalar, a vector or a matrix
  TYPE_INT,
  TYPE_UINT,
  TYPE_BOOL,
  TYPE_SAMPLER,
  TYPE_STRUCT,
  TYPE_ARRAY,
  TYPE_VOID,
  TYPE_REFUSED, // GLSL has it and warps do not; an error only where the warp reaches it
  TYPE_ERROR    // has been reported, and fits anywhere
} TypeKind;

// Of a sampler's texture.
typedef enum { SHAPE_2D, SHAPE_3D, SHAPE_CUBE, SHAPE_LAYERS, SHAPE_COUNT } Shape;
enum { SAMPLER_TYPES = 3 * SHAPE_COUNT };

typedef struct Type Type;

typedef struct {
  const char *name;
  const Type *type;
  int offset;
} Field;

struct Type {
  const char *name; // for TYPE_REFUSED, that of the type inside that is the cause
  TypeKind kind;
  int rows, columns, size;
  int nesting;
  int length; // of an array, or the number of fields; 0 for `float[]`
  const Type *element;
  const Field *fields;
  Shape shape;              // of a sampler
  TypeKind texel;           // the same
  bool has_sampler;         // is one, or holds one
  bool has_array_of_arrays; // the same
};

extern const Type type_void, type_error;
extern const Type sampler_types[SAMPLER_TYPES]; // sampler2D is the first

const Type *type_matrix(int rows, int columns);
const Type *type_vector(TypeKind kind, int rows);
static inline const Type *type_scalar(TypeKind kind) { return type_vector(kind, 1); }
const Type *type_array(Arena *arena, const Type *element, int length);
// One of GLSL's own types, or null.
const Type *type_named(Arena *arena, const char *name);
// The types that have keywords, for suggestions. Null after the last.
const char *type_name_at(int index);
// What one index gives: an element, a column or a component. Null if it takes no index.
const Type *type_indexed(const Type *type);

static inline bool is_integer(const Type *type) {
  return type->kind == TYPE_INT || type->kind == TYPE_UINT;
}
static inline bool is_numeric(const Type *type) {
  return type->kind == TYPE_FLOAT || is_integer(type);
}
// A scalar, a vector or a matrix.
static inline bool is_basic(const Type *type) {
  return is_numeric(type) || type->kind == TYPE_BOOL;
}
// Refused, or reported as an error.
static inline bool is_faulty(const Type *type) {
  return type->kind == TYPE_REFUSED || type->kind == TYPE_ERROR;
}
static inline bool has_values(const Type *type) {
  return type->kind != TYPE_VOID && !is_faulty(type);
}
static inline bool is_scalar(const Type *type) { return is_basic(type) && type->size == 1; }
static inline bool is_matrix(const Type *type) { return type->columns > 1; }
static inline bool is_vector(const Type *type) { return type->rows > 1 && type->columns == 1; }
static inline const Type *element_or_self(const Type *type) {
  return type->element ? type->element : type;
}
// How many numbers name a place in the texture, how many of those have texels between them, and how
// many give its size.
static inline int coordinate_count(Shape shape) { return shape == SHAPE_2D ? 2 : 3; }
static inline int axis_count(Shape shape) {
  return shape == SHAPE_2D || shape == SHAPE_LAYERS ? 2 : 3;
}
static inline int extent_count(Shape shape) {
  return shape == SHAPE_2D || shape == SHAPE_CUBE ? 2 : 3;
}
bool same_type(const Type *a, const Type *b);
// As in desktop GLSL, an int converts implicitly to a uint, and both to a float.
bool converts_to(const Type *from, const Type *to);
