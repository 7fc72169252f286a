// WGSL, for WebGPU.
#include "write/languages.h"

// clang-format off
static const Spelling wgsl_spellings[OP_COUNT] = {
  [OP_SELECT]       = PATTERN("select($2, $1, $0)"),
  [OP_BRANCH]       = PATTERN("select($2, $1, $0)"),
  [OP_TEXTURE]      = TEXTURE("textureSampleLevel($0, $c, $1, $2$o)", "textureSampleLevel($0, $c, $1, $2$o)",
                              "textureSampleLevel($0, $c, $1, $2)",
                              "textureSampleLevel($0, $c, vec2f($x, $y), i32($z), $2$o)"),
  [OP_TEXEL_FETCH]  = TEXTURE([SHAPE_2D] = "textureLoad($0, $1, $2)", [SHAPE_3D] = "textureLoad($0, $1, $2)",
                              [SHAPE_LAYERS] = "textureLoad($0, vec2i($x, $y), $z, $2)"),
  [OP_TEXTURE_SIZE] = TEXTURE("vec2f(textureDimensions($0))", "vec3f(textureDimensions($0))",
                              "vec2f(textureDimensions($0))",
                              "vec3f(vec2f(textureDimensions($0)), f32(textureNumLayers($0)))"),
  [OP_ATAN2]        = CALL("atan2"),
  [OP_INVERSE_SQRT] = CALL("inverseSqrt"),
  [OP_ROUND]        = CALL("round"),
  [OP_TO_FLOAT]     = CALL("f32"),
  [OP_TO_INT]       = CALL("i32"),
  [OP_TO_UINT]      = CALL("u32"),
  [OP_AS_INT]       = CALL("i32"),
  [OP_AS_UINT]      = CALL("u32"),
  [OP_REMAINDER]    = {FORM_ARITHMETIC, "%", PRECEDENCE_PRODUCT},
  [OP_FLOAT_TO_BITS] = CALL("bitcast<u32>"),
  [OP_BITS_TO_FLOAT] = CALL("bitcast<f32>"),
  [OP_PACK_SNORM]   = PATTERN("pack2x16snorm(vec2f($0, $1))"),
  [OP_PACK_UNORM]   = PATTERN("pack2x16unorm(vec2f($0, $1))"),
  [OP_PACK_HALF]    = PATTERN("pack2x16float(vec2f($0, $1))"),
  [OP_UNPACK_SNORM] = PATTERN("unpack2x16snorm($0).x"),
  [OP_UNPACK_UNORM] = PATTERN("unpack2x16unorm($0).x"),
  [OP_UNPACK_HALF]  = PATTERN("unpack2x16float($0).x"),
  [OP_MOD] = LACKING, [OP_IS_NAN] = LACKING, [OP_IS_INFINITE] = LACKING,
};
// clang-format on

static const char *wgsl_type(Arena *arena, const Type *type) {
  static const char *const scalars[] = {
      [TYPE_FLOAT] = "f32", [TYPE_INT] = "i32", [TYPE_UINT] = "u32", [TYPE_BOOL] = "bool"};
  static const char *const suffixes[] = {
      [TYPE_FLOAT] = "f", [TYPE_INT] = "i", [TYPE_UINT] = "u", [TYPE_BOOL] = "<bool>"};
  static const char *const shapes[] = {
      [SHAPE_2D] = "2d", [SHAPE_3D] = "3d", [SHAPE_CUBE] = "cube", [SHAPE_LAYERS] = "2d_array"};
  if (type->kind == TYPE_SAMPLER)
    return format(arena, "texture_%s<%s>", shapes[type->shape], scalars[type->texel]);
  if (type->element)
    return format(arena, "array<%s, %d>", wgsl_type(arena, type->element), type->length);
  if (is_matrix(type)) return format(arena, "mat%dx%df", type->columns, type->rows);
  if (is_vector(type)) return format(arena, "vec%d%s", type->rows, suffixes[type->kind]);
  return scalars[type->kind];
}

const char *lacks_integer_filtering(const Node *node) {
  bool samples_integers = node->op == OP_TEXTURE && node->scalar != SCALAR_FLOAT;
  return samples_integers ? "way but texelFetch to read an integer sampler" : NULL;
}

// It could read a '>' as the end of a template list, so comparisons are not turned.
static const Syntax wgsl = {
    .type_name = wgsl_type,
    .declaration = "$0: $1",
    .array_declaration = "$0: $1",
    .local = "let $0",
    .variable = "var $0: $1",
    .table = "const $0 = array<$1, $2>(",
    .table_end = ")",
    .uint_suffix = "u",
    .screen_slopes = {"dpdx", "dpdy"},
    .sampler_parameter = "$0: sampler",
    .widens_scalars = true,
    .function = "fn $0($2) -> $1",
    .procedure = "fn $0($2)",
    .inout_parameter = "$0: ptr<function, $1>",
    .out_parameter = "$0: ptr<function, $1>",
    .out_array_parameter = "$0: ptr<function, $1>",
    .out_argument = "&$0",
    .dereference = "(*$0)",
    .normalize = "$0 *= inverseSqrt(max(dot($0, $0), 1e-37));\n",
    .guarded_normalize = "$0 = select(vec3f(0.0), $0 * inverseSqrt(max(dot($0, $0), 1e-37)), "
                         "$2);\n",
    .reserves = wgsl_reserves};

const Language wgsl_language = {"wgsl",
                                .preamble = "",
                                .syntax = &wgsl,
                                .spellings = wgsl_spellings,
                                .sampler_type = "$0",
                                .lacks_node = lacks_integer_filtering,
                                .is_normalizable = BY_BITS("bitcast<u32>"),
                                .limits_parameters = true,
                                .companion = COMPANION_SAMPLER,
                                .stand_in = &glsl_300es};
