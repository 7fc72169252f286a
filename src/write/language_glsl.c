// GLSL, in five dialects. The other languages say only where they differ from GLSL ES 3.00.
#include "write/languages.h"

// clang-format off
const Spelling glsl_spellings[OP_COUNT] = {
  [OP_CONSTANT]     = {FORM_CONSTANT,    "",   PRECEDENCE_PRIMARY},
  [OP_INPUT]        = {FORM_INPUT,       "",   PRECEDENCE_PRIMARY},
  [OP_LOOKUP]       = {FORM_LOOKUP,      "",   PRECEDENCE_PRIMARY},
  [OP_VECTOR]       = {FORM_VECTOR,      "",   PRECEDENCE_PRIMARY},
  [OP_COMPONENT]    = {FORM_COMPONENT,   "",   PRECEDENCE_PRIMARY},
  [OP_NEGATE]       = {FORM_NEGATION,    "-",  PRECEDENCE_PREFIX},
  [OP_NOT]          = {FORM_PREFIX,      "!",  PRECEDENCE_PREFIX},
  [OP_MULTIPLY]     = {FORM_ARITHMETIC,  "*",  PRECEDENCE_PRODUCT},
  [OP_DIVIDE]       = {FORM_ARITHMETIC,  "/",  PRECEDENCE_PRODUCT},
  [OP_REMAINDER]    = {FORM_ARITHMETIC,  "%",  PRECEDENCE_PRODUCT, .lacks_negatives = true},
  [OP_ADD]          = {FORM_ARITHMETIC,  "+",  PRECEDENCE_SUM},
  [OP_SUBTRACT]     = {FORM_ARITHMETIC,  "-",  PRECEDENCE_SUM},
  [OP_AND]          = {FORM_LOGIC,       "&&", PRECEDENCE_AND},
  [OP_OR]           = {FORM_LOGIC,       "||", PRECEDENCE_OR},
  [OP_SELECT]       = {FORM_CONDITIONAL, "",   PRECEDENCE_CHOICE},
  [OP_BRANCH]       = {FORM_CONDITIONAL, "",   PRECEDENCE_CHOICE},
  [OP_TABLE]        = {FORM_TABLE,       "",   PRECEDENCE_PRIMARY},
  [OP_BIT_NOT]      = {FORM_PREFIX,      "~",  PRECEDENCE_PREFIX},
  [OP_BIT_AND]      = BITWISE("&"),
  [OP_BIT_OR]       = BITWISE("|"),
  [OP_BIT_XOR]      = BITWISE("^"),
  [OP_SHIFT_LEFT]   = BITWISE("<<"),
  [OP_SHIFT_RIGHT]  = BITWISE(">>"),
  [OP_LESS]         = COMPARISON("<"),
  [OP_LESS_EQUAL]   = COMPARISON("<="),
  [OP_EQUAL]        = COMPARISON("=="),
  [OP_NOT_EQUAL]    = COMPARISON("!="),
  [OP_SIN] = CALL("sin"),        [OP_COS] = CALL("cos"),        [OP_TAN] = CALL("tan"),
  [OP_ASIN] = CALL("asin"),      [OP_ACOS] = CALL("acos"),      [OP_ATAN] = CALL("atan"),
  [OP_SINH] = CALL("sinh"),      [OP_COSH] = CALL("cosh"),      [OP_TANH] = CALL("tanh"),
  [OP_ASINH] = CALL("asinh"),    [OP_ACOSH] = CALL("acosh"),    [OP_ATANH] = CALL("atanh"),
  [OP_EXP] = CALL("exp"),        [OP_EXP2] = CALL("exp2"),      [OP_LOG] = CALL("log"),
  [OP_LOG2] = CALL("log2"),      [OP_POW] = CALL("pow"),        [OP_SQRT] = CALL("sqrt"),
  [OP_ABS] = CALL("abs"),        [OP_SIGN] = CALL("sign"),      [OP_FLOOR] = CALL("floor"),
  [OP_CEIL] = CALL("ceil"),      [OP_TRUNC] = CALL("trunc"),    [OP_FRACT] = CALL("fract"),
  [OP_MOD] = CALL("mod"),        [OP_MIN] = CALL("min"),        [OP_MAX] = CALL("max"),
  [OP_CLAMP] = CALL("clamp"),    [OP_MIX] = CALL("mix"),        [OP_STEP] = CALL("step"),
  [OP_DOT] = CALL("dot"),
  [OP_ATAN2]        = CALL("atan"),
  [OP_INVERSE_SQRT] = CALL("inversesqrt"),
  [OP_ROUND]        = CALL("roundEven"),
  [OP_IS_NAN]       = CALL("isnan"),
  [OP_IS_INFINITE]  = CALL("isinf"),
  [OP_TO_FLOAT]     = CALL("float"),
  [OP_TO_INT]       = CALL("int"),
  [OP_TO_UINT]      = CALL("uint"),
  [OP_AS_INT]       = CALL("int"),
  [OP_AS_UINT]      = CALL("uint"),
  [OP_FLOAT_TO_BITS] = CALL("floatBitsToUint"),
  [OP_BITS_TO_FLOAT] = CALL("uintBitsToFloat"),
  [OP_PACK_SNORM]   = PATTERN("packSnorm2x16(vec2($0, $1))"),
  [OP_PACK_UNORM]   = PATTERN("packUnorm2x16(vec2($0, $1))"),
  [OP_PACK_HALF]    = PATTERN("packHalf2x16(vec2($0, $1))"),
  [OP_UNPACK_SNORM] = PATTERN("unpackSnorm2x16($0).x"),
  [OP_UNPACK_UNORM] = PATTERN("unpackUnorm2x16($0).x"),
  [OP_UNPACK_HALF]  = PATTERN("unpackHalf2x16($0).x"),
  [OP_TEXTURE]      = ANY_TEXTURE("textureLod$O($0, $1, $2$o)"),
  [OP_TEXEL_FETCH]  = CALL("texelFetch"),
  [OP_TEXTURE_SIZE] = TEXTURE("vec2(textureSize($0, 0))", "vec3(textureSize($0, 0))",
                              "vec2(textureSize($0, 0))", "vec3(textureSize($0, 0))"),
  [OP_EASE]         = PATTERN("smoothstep(0.0, 1.0, $0)"),
  [OP_LIFT]         = LACKING,
  [OP_SAFE_RSQRT]   = LACKING,
  [OP_IS_FINITE]    = LACKING,
  [OP_IS_NONZERO]   = LACKING,
  [OP_CARRIED] = STATEMENT,   [OP_LOOP] = STATEMENT,     [OP_EXIT] = STATEMENT,
  [OP_PARAMETER] = STATEMENT, [OP_ARGUMENT] = STATEMENT, [OP_CALL] = STATEMENT,
  [OP_RESULT] = STATEMENT,    [OP_RETURNED] = STATEMENT,
};

static const Spelling es100_spellings[OP_COUNT] = {
  [OP_TEXTURE]      = TEXTURE([SHAPE_2D] = "texture2DLod($0, $1, $2)", [SHAPE_CUBE] = "textureCubeLod($0, $1, $2)"),
  [OP_TEXEL_FETCH]  = ABSENT("texelFetch"),
  [OP_TABLE]        = ABSENT("constant arrays"),
  [OP_TEXTURE_SIZE] = ANY_TEXTURE("$c"),
  [OP_MIN]  = FLOAT_CALL("min"), [OP_MAX]  = FLOAT_CALL("max"), [OP_CLAMP] = FLOAT_CALL("clamp"),
  [OP_ABS]  = FLOAT_CALL("abs"), [OP_SIGN] = FLOAT_CALL("sign"),
  [OP_TRUNC] = LACKING, [OP_ROUND] = LACKING, [OP_IS_NAN] = LACKING, [OP_IS_INFINITE] = LACKING,
  [OP_SINH]  = LACKING, [OP_COSH]  = LACKING, [OP_TANH]   = LACKING,
  [OP_ASINH] = LACKING, [OP_ACOSH] = LACKING, [OP_ATANH]  = LACKING,
  [OP_REMAINDER]     = LACKING,
  [OP_BIT_NOT]       = ABSENT("bit operations"), [OP_BIT_AND]       = ABSENT("bit operations"),
  [OP_BIT_OR]        = ABSENT("bit operations"), [OP_BIT_XOR]       = ABSENT("bit operations"),
  [OP_SHIFT_LEFT]    = ABSENT("bit operations"), [OP_SHIFT_RIGHT]   = ABSENT("bit operations"),
  [OP_FLOAT_TO_BITS] = ABSENT("bit casts"),      [OP_BITS_TO_FLOAT] = ABSENT("bit casts"),
  [OP_PACK_SNORM]    = ABSENT("packing"),        [OP_UNPACK_SNORM]  = ABSENT("packing"),
  [OP_PACK_UNORM]    = ABSENT("packing"),        [OP_UNPACK_UNORM]  = ABSENT("packing"),
  [OP_PACK_HALF]     = ABSENT("packing"),        [OP_UNPACK_HALF]   = ABSENT("packing"),
};

static const Spelling glsl330_spellings[OP_COUNT] = {LACKING_PACKING};
// clang-format on

const char *glsl_type(Arena *arena, const Type *type) {
  (void)arena;
  return element_or_self(type)->name;
}

static const char *es100_lacks_type(const Type *type) {
  if (type->kind == TYPE_UINT) return "unsigned integers";
  if (is_matrix(type) && type->rows != type->columns) return "matrices that are not square";
  if (type->kind != TYPE_SAMPLER) return NULL;
  if (type->texel != TYPE_FLOAT) return "integer samplers";
  return type->shape == SHAPE_2D || type->shape == SHAPE_CUBE ? NULL : "3D or array samplers";
}

static const char *es100_lacks_node(const Node *node) {
  return node->op == OP_TEXTURE && node->arity == 4 ? "offsets in texels" : NULL;
}

static const Syntax glsl = {GLSL_STATEMENTS,
                            NORMALIZE("inversesqrt", "vec3(0.0)"),
                            .type_name = glsl_type,
                            .screen_slopes = {"dFdx", "dFdy"},
                            .table = "const $1 $0[$2] = ",
                            .table_constructor = "$1[$2](",
                            .table_end = ")",
                            .has_shaders = true,
                            .widens_scalars = true,
                            .is_regrouped = true,
                            .reserves = glsl_may_reserve};

#define GLSL(lines) .preamble = (lines), .empty_shader = lines "\nvoid main() {}\n", .syntax = &glsl
#define SINCE_130                                              \
  .attribute = "in", .varying_out = "out", .varying_in = "in", \
  .is_normalizable = BY_BITS("floatBitsToUint")
// A sampler's precision is lowp unless stated, which would turn a height map into steps.
#define ES(version)                                                                 \
  GLSL("#version " version "\nprecision highp float;"), .sampler_type = "highp $0", \
                                                        .has_precisions = true
#define DESKTOP(version) GLSL("#version " version), .sampler_type = "$0"

// A fragment shader's integers have 16 bits unless stated.
#define HIGH_PRECISIONS "precision highp float;\nprecision highp int;"
#define ES3(version) \
  ES(version), SINCE_130, .pixel_preamble = "#version " version "\n" HIGH_PRECISIONS

const Language glsl_300es = {"300es", ES3("300 es")};
const Language glsl_100 = {"100",
                           ES("100"),
                           .spellings = es100_spellings,
                           .lacks_type = es100_lacks_type,
                           .lacks_node = es100_lacks_node,
                           .has_plain_interface = true,
                           .needs_loop_bounds = true,
                           .companion = COMPANION_SIZE,
                           .attribute = "attribute",
                           .varying_out = "varying",
                           .varying_in = "varying",
                           .layout = LAYOUT_RESPELLED,
                           .pixel_preamble =
                               "#version 100\n"
                               "#extension GL_OES_standard_derivatives : require\n"
                               "#extension GL_EXT_shader_texture_lod : enable\n"
                               "#define texture2DLod texture2DLodEXT\n"
                               "#define textureCubeLod textureCubeLodEXT\n" HIGH_PRECISIONS,
                           .condition = "es100"};
const Language glsl_310es = {"310es", ES3("310 es")};
const Language glsl_330 = {"330", DESKTOP("330 core"), SINCE_130, .spellings = glsl330_spellings};
const Language glsl_450 = {"450",
                           DESKTOP("450"),
                           SINCE_130,
                           .has_precisions = true,
                           .layout = LAYOUT_VULKAN,
                           .vertex_id = "gl_VertexIndex",
                           .instance_id = "gl_InstanceIndex"};
