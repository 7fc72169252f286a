// HLSL, for Unity and Unreal.
#include "write/languages.h"

// HLSL's fmod has the sign of the dividend, and its `sign` gives an int.
// clang-format off
static const Spelling hlsl_spellings[OP_COUNT] = {
  [OP_FRACT]        = CALL("frac"),
  [OP_MIX]          = CALL("lerp"),
  [OP_ATAN2]        = CALL("atan2"),
  [OP_INVERSE_SQRT] = CALL("rsqrt"),
  [OP_SIGN]         = {FORM_PATTERN, "float(sign($0))", PRECEDENCE_PRIMARY, .for_int = "sign($0)"},
  [OP_FLOAT_TO_BITS] = CALL("asuint"),
  [OP_BITS_TO_FLOAT] = CALL("asfloat"),
  [OP_TEXTURE]      = ANY_TEXTURE("$0.SampleLevel($c, $1, $2$o)"),
  [OP_TEXEL_FETCH]  = TEXTURE([SHAPE_2D] = "$0.Load(int3($1, $2))", [SHAPE_3D] = "$0.Load(int4($1, $2))",
                              [SHAPE_LAYERS] = "$0.Load(int4($1, $2))"),
  [OP_TEXTURE_SIZE] = ANY_TEXTURE("$pSize($0)"),
  [OP_MOD] = LACKING, [OP_ROUND] = LACKING, [OP_ASINH] = LACKING, [OP_ACOSH] = LACKING, [OP_ATANH] = LACKING,
  LACKING_PACKING
};
// clang-format on

static const char *hlsl_type(Arena *arena, const Type *type) {
  static const char *const shapes[] = {
      [SHAPE_2D] = "2D", [SHAPE_3D] = "3D", [SHAPE_CUBE] = "Cube", [SHAPE_LAYERS] = "2DArray"};
  type = element_or_self(type);
  if (type->kind == TYPE_SAMPLER && type->texel == TYPE_FLOAT)
    return format(arena, "Texture%s", shapes[type->shape]);
  if (type->kind == TYPE_SAMPLER)
    return format(arena, "Texture%s<%s4>", shapes[type->shape], type_scalar(type->texel)->name);
  if (is_matrix(type)) return format(arena, "float%dx%d", type->rows, type->columns);
  return is_vector(type) ? format(arena, "%s%d", type_scalar(type->kind)->name, type->rows)
                         : type->name;
}

#define FLAT_SIZE \
  "float2 $0Size($1 map) {\n  uint x, y;\n  map.GetDimensions(x, y);\n  return float2(x, y);\n}\n"
#define DEEP_SIZE                                                                                \
  "float3 $0Size($1 map) {\n  uint x, y, z;\n  map.GetDimensions(x, y, z);\n  return float3(x, " \
  "y, z);\n}\n"

static const Syntax hlsl = {GLSL_STATEMENTS,
                            NORMALIZE("rsqrt", "float3(0.0, 0.0, 0.0)"),
                            .type_name = hlsl_type,
                            .screen_slopes = {"ddx", "ddy"},
                            .table = "static const $1 $0[$2] = {",
                            .table_end = "}",
                            .sampler_parameter = "SamplerState $0",
                            .size_functions = {FLAT_SIZE, DEEP_SIZE, FLAT_SIZE, DEEP_SIZE},
                            .opening = "#ifndef $0Included\n#define $0Included\n",
                            .closing = "#endif\n",
                            .node_functions = {"$0_float", "$0_half"},
                            .indexes_rows = true,
                            .reserves = c_family_reserves};

const Language hlsl_language = {"hlsl",
                                .preamble = "",
                                .syntax = &hlsl,
                                .is_normalizable = BY_BITS("asuint"),
                                .spellings = hlsl_spellings,
                                .sampler_type = "$0",
                                .lacks_node = lacks_integer_filtering,
                                .companion = COMPANION_SAMPLER,
                                .stand_in = &glsl_300es};
