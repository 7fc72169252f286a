#include "check/builtins.h"

#include <string.h>

enum {
  PROJECTS = READ_PROJECTS,
  LEVEL = READ_HAS_LEVEL,
  GRADIENTS = READ_HAS_GRADIENTS,
  OFFSET = READ_HAS_OFFSET
};

// A signature is a result, a colon and the parameters, one letter each; `|` parts the overloads.
// Capitals range over sizes together: see `letters`. Those of textures range over samplers.
// clang-format off
const Builtin builtins[] = {
  {"sin", BUILTIN_SIN, "T:T"},         {"cos", BUILTIN_COS, "T:T"},         {"tan", BUILTIN_TAN, "T:T"},
  {"asin", BUILTIN_ASIN, "T:T"},       {"acos", BUILTIN_ACOS, "T:T"},       {"atan", BUILTIN_ATAN, "T:T|T:TT"},
  {"sinh", BUILTIN_SINH, "T:T"},       {"cosh", BUILTIN_COSH, "T:T"},       {"tanh", BUILTIN_TANH, "T:T"},
  {"asinh", BUILTIN_ASINH, "T:T"},     {"acosh", BUILTIN_ACOSH, "T:T"},     {"atanh", BUILTIN_ATANH, "T:T"},
  {"radians", BUILTIN_RADIANS, "T:T"}, {"degrees", BUILTIN_DEGREES, "T:T"}, {"pow", BUILTIN_POW, "T:TT"},
  {"exp", BUILTIN_EXP, "T:T"},         {"exp2", BUILTIN_EXP2, "T:T"},       {"sqrt", BUILTIN_SQRT, "T:T"},
  {"log", BUILTIN_LOG, "T:T"},         {"log2", BUILTIN_LOG2, "T:T"},       {"inversesqrt", BUILTIN_INVERSESQRT, "T:T"},
  {"abs", BUILTIN_ABS, "T:T|I:I"},     {"sign", BUILTIN_SIGN, "T:T|I:I"},   {"floor", BUILTIN_FLOOR, "T:T"},
  {"trunc", BUILTIN_TRUNC, "T:T"},     {"round", BUILTIN_ROUND, "T:T"},     {"roundEven", BUILTIN_ROUND, "T:T"},
  {"ceil", BUILTIN_CEIL, "T:T"},       {"fract", BUILTIN_FRACT, "T:T"},     {"mod", BUILTIN_MOD, "T:TT|T:Tf"},
  {"modf", BUILTIN_MODF, "T:TT"},      {"isnan", BUILTIN_ISNAN, "B:T"},     {"isinf", BUILTIN_ISINF, "B:T"},
  {"min", BUILTIN_MIN, "T:TT|T:Tf|I:II|I:Ii|U:UU|U:Uu"},
  {"max", BUILTIN_MAX, "T:TT|T:Tf|I:II|I:Ii|U:UU|U:Uu"},
  {"clamp", BUILTIN_CLAMP, "T:TTT|T:Tff|I:III|I:Iii|U:UUU|U:Uuu"},
  {"mix", BUILTIN_MIX, "T:TTT|T:TTf|T:TTB"},
  {"step", BUILTIN_STEP, "T:TT|T:fT"},
  {"smoothstep", BUILTIN_SMOOTHSTEP, "T:TTT|T:ffT"},
  {"length", BUILTIN_LENGTH, "f:T"},            {"distance", BUILTIN_DISTANCE, "f:TT"},
  {"dot", BUILTIN_DOT, "f:TT"},                 {"cross", BUILTIN_CROSS, "3:33"},
  {"normalize", BUILTIN_NORMALIZE, "T:T"},      {"faceforward", BUILTIN_FACEFORWARD, "T:TTT"},
  {"reflect", BUILTIN_REFLECT, "T:TT"},         {"refract", BUILTIN_REFRACT, "T:TTf"},
  {"matrixCompMult", BUILTIN_MATRIX_COMP_MULT, "G:GG"},
  {"outerProduct", BUILTIN_OUTER_PRODUCT, "G:VW"},
  {"transpose", BUILTIN_TRANSPOSE, "H:G"},
  {"determinant", BUILTIN_DETERMINANT, "f:M"},  {"inverse", BUILTIN_INVERSE, "M:M"},
  {"lessThan", BUILTIN_LESS_THAN, "C:VV|C:JJ|C:KK"},
  {"lessThanEqual", BUILTIN_LESS_THAN_EQUAL, "C:VV|C:JJ|C:KK"},
  {"greaterThan", BUILTIN_GREATER_THAN, "C:VV|C:JJ|C:KK"},
  {"greaterThanEqual", BUILTIN_GREATER_THAN_EQUAL, "C:VV|C:JJ|C:KK"},
  {"equal", BUILTIN_EQUAL, "C:VV|C:JJ|C:KK|C:CC"},
  {"notEqual", BUILTIN_NOT_EQUAL, "C:VV|C:JJ|C:KK|C:CC"},
  {"any", BUILTIN_ANY, "b:C"},                  {"all", BUILTIN_ALL, "b:C"},
  {"not", BUILTIN_NOT, "C:C"},
  {"floatBitsToInt", BUILTIN_FLOAT_TO_BITS, "I:T"},  {"intBitsToFloat", BUILTIN_BITS_TO_FLOAT, "T:I"},
  {"floatBitsToUint", BUILTIN_FLOAT_TO_BITS, "U:T"}, {"uintBitsToFloat", BUILTIN_BITS_TO_FLOAT, "T:U"},
  {"packSnorm2x16", BUILTIN_PACK_SNORM, "u:2"},      {"unpackSnorm2x16", BUILTIN_UNPACK_SNORM, "2:u"},
  {"packUnorm2x16", BUILTIN_PACK_UNORM, "u:2"},      {"unpackUnorm2x16", BUILTIN_UNPACK_UNORM, "2:u"},
  {"packHalf2x16", BUILTIN_PACK_HALF, "u:2"},        {"unpackHalf2x16", BUILTIN_UNPACK_HALF, "2:u"},
  {"texture", BUILTIN_TEXTURE, "R:SP"},         {"textureLod", BUILTIN_TEXTURE, "R:SPf", LEVEL},
  {"texture2D", BUILTIN_TEXTURE, "4:s2"},       {"texture2DLod", BUILTIN_TEXTURE, "4:s2f", LEVEL},
  {"textureSize", BUILTIN_TEXTURE_SIZE, "Z:Si"},
  {"texelFetch",            BUILTIN_TEXEL_FETCH, "R:NQi",           LEVEL},
  {"texelFetchOffset",      BUILTIN_TEXEL_FETCH, "R:NQiO",          LEVEL | OFFSET},
  {"textureOffset",         BUILTIN_TEXTURE,     "R:NPO",           OFFSET},
  {"textureLodOffset",      BUILTIN_TEXTURE,     "R:NPfO",          LEVEL | OFFSET},
  {"textureGrad",           BUILTIN_TEXTURE,     "R:NPDD",          GRADIENTS},
  {"textureGradOffset",     BUILTIN_TEXTURE,     "R:NPDDO",         GRADIENTS | OFFSET},
  {"textureProj",           BUILTIN_TEXTURE,     "R:E3|R:X4",       PROJECTS},
  {"textureProjOffset",     BUILTIN_TEXTURE,     "R:E3O|R:X4O",     PROJECTS | OFFSET},
  {"textureProjLod",        BUILTIN_TEXTURE,     "R:E3f|R:X4f",     PROJECTS | LEVEL},
  {"textureProjLodOffset",  BUILTIN_TEXTURE,     "R:E3fO|R:X4fO",   PROJECTS | LEVEL | OFFSET},
  {"textureProjGrad",       BUILTIN_TEXTURE,     "R:E3DD|R:X4DD",   PROJECTS | GRADIENTS},
  {"textureProjGradOffset", BUILTIN_TEXTURE,     "R:E3DDO|R:X4DDO", PROJECTS | GRADIENTS | OFFSET},
  {"texture2DProj",         BUILTIN_TEXTURE,     "4:s3|4:s4",       PROJECTS},
  {"texture2DProjLod",      BUILTIN_TEXTURE,     "4:s3f|4:s4f",     PROJECTS | LEVEL},
  {"textureCube",           BUILTIN_TEXTURE,     "4:c3"},
  {"textureCubeLod",        BUILTIN_TEXTURE,     "4:c3f",           LEVEL},
  {"gradient", BUILTIN_GRADIENT, "3:f"},        {"jacobian", BUILTIN_JACOBIAN, "m:3"},
  {"curl", BUILTIN_CURL, "3:3"},                {"derivative", BUILTIN_DERIVATIVE, "T:Tf|G:Gf"},
  {"detach", BUILTIN_DETACH, "T:T|G:G|I:I|U:U"}, {"withSlope", BUILTIN_WITH_SLOPE, "T:TT|G:GG"},
  {"surfaceNormal", BUILTIN_SURFACE_NORMAL, "3:3|3:"},
  {NULL}};

// A size of 0 is `n`, and -1 is `k`.
static const struct {
  char letter;
  TypeKind kind;
  int rows, columns;
  const char *synopsis;
} letters[] = {
  {'T', TYPE_FLOAT, 0, 1, "genType"}, {'I', TYPE_INT, 0, 1, "genIType"}, {'B', TYPE_BOOL, 0, 1, "genBType"},
  {'V', TYPE_FLOAT, 0, 1, "vec"},     {'J', TYPE_INT, 0, 1, "ivec"},     {'C', TYPE_BOOL, 0, 1, "bvec"},
  {'M', TYPE_FLOAT, 0, 0, "mat"},     {'G', TYPE_FLOAT, 0, -1, "mat"},   {'H', TYPE_FLOAT, -1, 0, "mat"},
  {'W', TYPE_FLOAT, -1, 1, "vec"},    {'U', TYPE_UINT, 0, 1, "genUType"}, {'K', TYPE_UINT, 0, 1, "uvec"},
  {'u', TYPE_UINT, 1, 1, "uint"},
  {'f', TYPE_FLOAT, 1, 1, "float"},   {'i', TYPE_INT, 1, 1, "int"},      {'b', TYPE_BOOL, 1, 1, "bool"},
  {'2', TYPE_FLOAT, 2, 1, "vec2"},    {'3', TYPE_FLOAT, 3, 1, "vec3"},   {'4', TYPE_FLOAT, 4, 1, "vec4"},
  {'m', TYPE_FLOAT, 3, 3, "mat3"},
  // See type_beside_sampler.
  {'s', TYPE_SAMPLER, .synopsis = "sampler2D"},  {'c', TYPE_SAMPLER, .synopsis = "samplerCube"},
  {'S', TYPE_SAMPLER, .synopsis = "gsampler"},   {'N', TYPE_SAMPLER, .synopsis = "gsampler2D/3D/2DArray"},
  {'E', TYPE_SAMPLER, .synopsis = "gsampler2D"}, {'X', TYPE_SAMPLER, .synopsis = "gsampler2D/3D"},
  {'R', TYPE_SAMPLER, .synopsis = "gvec4"},      {'Z', TYPE_SAMPLER, .synopsis = "ivec"},
  {'P', TYPE_SAMPLER, .synopsis = "vec"},        {'Q', TYPE_SAMPLER, .synopsis = "ivec"},
  {'D', TYPE_SAMPLER, .synopsis = "vec"},        {'O', TYPE_SAMPLER, .synopsis = "ivec"}};
// clang-format on

static int index_of_letter(char letter) {
  int index = 0;
  while (letters[index].letter != letter) index++;
  return index;
}

static const Type *type_of_letter(char letter, int n, int k) {
  int index = index_of_letter(letter), rows = letters[index].rows, columns = letters[index].columns;
  rows = rows > 0 ? rows : rows ? k : n;
  columns = columns > 0 ? columns : columns ? k : n;
  return columns > 1 ? type_matrix(rows, columns) : type_vector(letters[index].kind, rows);
}

static bool takes_sampler(char letter, const Type *sampler) {
  bool has_floats = sampler->texel == TYPE_FLOAT;
  switch (letter) {
  case 's': return has_floats && sampler->shape == SHAPE_2D;
  case 'c': return has_floats && sampler->shape == SHAPE_CUBE;
  case 'N': return sampler->shape != SHAPE_CUBE;
  case 'E': return sampler->shape == SHAPE_2D;
  case 'X': return sampler->shape == SHAPE_2D || sampler->shape == SHAPE_3D;
  default: return true;
  }
}

static const Type *type_beside_sampler(char letter, const Type *sampler) {
  if (letters[index_of_letter(letter)].kind != TYPE_SAMPLER) return type_of_letter(letter, 1, 1);
  switch (letter) {
  case 'R': return type_vector(sampler->texel, 4);
  case 'Z': return type_vector(TYPE_INT, extent_count(sampler->shape));
  case 'P': return type_vector(TYPE_FLOAT, coordinate_count(sampler->shape));
  case 'Q': return type_vector(TYPE_INT, coordinate_count(sampler->shape));
  case 'D': return type_vector(TYPE_FLOAT, axis_count(sampler->shape));
  case 'O': return type_vector(TYPE_INT, axis_count(sampler->shape));
  default: return sampler;
  }
}

static void add_sampler_signatures(Arena *arena, Signatures *signatures, const char *form,
                                   int length) {
  for (const Type *sampler = sampler_types; sampler < sampler_types + SAMPLER_TYPES; sampler++) {
    if (!takes_sampler(form[2], sampler)) continue;
    Signature signature = {type_beside_sampler(form[0], sampler), .count = length - 2};
    for (int i = 0; i < signature.count; i++)
      signature.parameters[i] = type_beside_sampler(form[i + 2], sampler);
    PUSH(arena, *signatures, signature);
  }
}

bool builtin_is_foldable(const Builtin *builtin) {
  return !reads_texture(builtin) &&
         !is_listed("gradient jacobian curl derivative detach withSlope surfaceNormal",
                    builtin->name);
}

static bool has_any(const char *form, int length, const char *wanted) {
  return (int)strcspn(form, wanted) < length;
}

Signatures builtin_signatures(Arena *arena, const Builtin *builtin) {
  Signatures signatures = {0};
  for (const char *form = builtin->signatures; *form; form += *form == '|') {
    int length = (int)strcspn(form, "|");
    if (reads_texture(builtin)) {
      add_sampler_signatures(arena, &signatures, form, length);
      form += length;
      continue;
    }
    int first = has_any(form, length, "TIUB") ? 1 : has_any(form, length, "VJKCMG") ? 2 : 4;
    for (int n = first; n <= 4; n++)
      for (int k = has_any(form, length, "G") ? 2 : 4; k <= 4; k++) {
        PUSH(arena, signatures, (Signature){type_of_letter(form[0], n, k), .count = length - 2});
        Signature *signature = &LAST(signatures);
        for (int i = 0; i < signature->count; i++)
          signature->parameters[i] = type_of_letter(form[i + 2], n, k);
      }
    form += length;
  }
  return signatures;
}

const char *builtin_synopsis(Arena *arena, const Builtin *builtin, int index) {
  const char *form = builtin->signatures;
  for (; form && index > 0; index--) form = strchr(form, '|') ? strchr(form, '|') + 1 : NULL;
  if (!form) return NULL;
  Text parameters = text_in(arena);
  for (const char *letter = form + 2; *letter && *letter != '|'; letter++) {
    text_separate(&parameters, ", ");
    text_add(&parameters, letters[index_of_letter(*letter)].synopsis);
  }
  return format(arena, "%s %s(%s)", letters[index_of_letter(form[0])].synopsis, builtin->name,
                text_string(&parameters));
}
