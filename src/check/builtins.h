// The built-in functions, as far as their types go. scalarise_builtin.c says what they compute.
#pragma once
#include "ir/type.h"

// clang-format off
typedef enum {
  BUILTIN_RADIANS, BUILTIN_DEGREES, BUILTIN_SIN, BUILTIN_COS, BUILTIN_TAN, BUILTIN_ASIN, BUILTIN_ACOS,
  BUILTIN_ATAN, BUILTIN_SINH, BUILTIN_COSH, BUILTIN_TANH, BUILTIN_ASINH, BUILTIN_ACOSH, BUILTIN_ATANH,
  BUILTIN_POW, BUILTIN_EXP, BUILTIN_LOG, BUILTIN_EXP2, BUILTIN_LOG2, BUILTIN_SQRT, BUILTIN_INVERSESQRT,
  BUILTIN_ABS, BUILTIN_SIGN, BUILTIN_FLOOR, BUILTIN_TRUNC, BUILTIN_ROUND, BUILTIN_CEIL, BUILTIN_FRACT,
  BUILTIN_MOD, BUILTIN_MODF, BUILTIN_MIN, BUILTIN_MAX, BUILTIN_CLAMP, BUILTIN_MIX, BUILTIN_STEP,
  BUILTIN_SMOOTHSTEP, BUILTIN_ISNAN, BUILTIN_ISINF,
  BUILTIN_LENGTH, BUILTIN_DISTANCE, BUILTIN_DOT, BUILTIN_CROSS, BUILTIN_NORMALIZE, BUILTIN_FACEFORWARD,
  BUILTIN_REFLECT, BUILTIN_REFRACT,
  BUILTIN_MATRIX_COMP_MULT, BUILTIN_OUTER_PRODUCT, BUILTIN_TRANSPOSE, BUILTIN_DETERMINANT, BUILTIN_INVERSE,
  BUILTIN_LESS_THAN, BUILTIN_LESS_THAN_EQUAL, BUILTIN_GREATER_THAN, BUILTIN_GREATER_THAN_EQUAL,
  BUILTIN_EQUAL, BUILTIN_NOT_EQUAL, BUILTIN_ANY, BUILTIN_ALL, BUILTIN_NOT,
  BUILTIN_FLOAT_TO_BITS, BUILTIN_BITS_TO_FLOAT, BUILTIN_PACK_SNORM, BUILTIN_PACK_UNORM, BUILTIN_PACK_HALF,
  BUILTIN_UNPACK_SNORM, BUILTIN_UNPACK_UNORM, BUILTIN_UNPACK_HALF,
  BUILTIN_TEXTURE, BUILTIN_TEXEL_FETCH, BUILTIN_TEXTURE_SIZE,
  BUILTIN_GRADIENT, BUILTIN_JACOBIAN, BUILTIN_CURL, BUILTIN_DERIVATIVE, BUILTIN_DETACH, BUILTIN_WITH_SLOPE,
  BUILTIN_SURFACE_NORMAL,
  BUILTIN_COUNT
} BuiltinId;
// clang-format on

// What a read of a texture does with its arguments, which come in this order.
enum { READ_PROJECTS = 1, READ_HAS_LEVEL = 2, READ_HAS_GRADIENTS = 4, READ_HAS_OFFSET = 8 };

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): this order suits the table
typedef struct Builtin {
  const char *name;
  BuiltinId id;
  const char *signatures;
  int read;
} Builtin;

enum { MOST_BUILTIN_PARAMETERS = 5 };

typedef struct {
  const Type *result, *parameters[MOST_BUILTIN_PARAMETERS];
  int count;
} Signature;

extern const Builtin builtins[]; // ends with a null name

typedef LIST(Signature) Signatures;

static inline bool reads_texture(const Builtin *builtin) {
  return builtin->id == BUILTIN_TEXTURE || builtin->id == BUILTIN_TEXEL_FETCH ||
         builtin->id == BUILTIN_TEXTURE_SIZE;
}
static inline bool takes_slopes(BuiltinId id) {
  return id == BUILTIN_GRADIENT || id == BUILTIN_JACOBIAN || id == BUILTIN_CURL ||
         id == BUILTIN_DERIVATIVE || id == BUILTIN_SURFACE_NORMAL;
}
// Whether a call with constant arguments is a constant expression.
bool builtin_is_foldable(const Builtin *builtin);
Signatures builtin_signatures(Arena *arena, const Builtin *builtin);
// The overloads in short, as GLSL's specification writes them. Null after the last.
const char *builtin_synopsis(Arena *arena, const Builtin *builtin, int index);
