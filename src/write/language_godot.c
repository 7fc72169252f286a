// Godot's shading language, as versions 4 and 3 have it.
#include "write/godot_float.h"
#include "write/languages.h"

// clang-format off
// The count of a shift is a uint in the graph, but Godot wants both sides of one type.
#define SHIFT(symbol) {FORM_BITWISE, symbol, PRECEDENCE_BITWISE, .for_int = "($a " symbol " int($1))"}
#define SHIFTS [OP_SHIFT_LEFT] = SHIFT("<<"), [OP_SHIFT_RIGHT] = SHIFT(">>")

static const Spelling godot4_spellings[OP_COUNT] = {SHIFTS};

static const Spelling godot3_spellings[OP_COUNT] = {
  SHIFTS,
  [OP_TABLE] = ABSENT("constant arrays"), [OP_ROUND] = LACKING,
  [OP_FLOAT_TO_BITS] = ABSENT("bit casts"), [OP_BITS_TO_FLOAT] = ABSENT("bit casts"),
  [OP_PACK_SNORM] = ABSENT("packing"), [OP_UNPACK_SNORM] = ABSENT("packing"),
  [OP_PACK_UNORM] = ABSENT("packing"), [OP_UNPACK_UNORM] = ABSENT("packing"),
  [OP_PACK_HALF]  = ABSENT("packing"), [OP_UNPACK_HALF]  = ABSENT("packing"),
};
// clang-format on

static const char *godot4_lacks_type(const Type *type) {
  type = element_or_self(type);
  if (type->kind == TYPE_SAMPLER && type->shape == SHAPE_CUBE && type->texel != TYPE_FLOAT)
    return "cubes of integers";
  return is_matrix(type) && type->rows != type->columns ? "matrices that are not square" : NULL;
}

static const char *godot3_lacks_type(const Type *type) {
  if (type->element) return "arrays of uniforms or varyings";
  return type->kind == TYPE_UINT ? "unsigned integers" : godot4_lacks_type(type);
}

static const char *godot_lacks_node(const Node *node) {
  return node->op == OP_TEXTURE && node->arity == 4 ? "offsets in texels" : NULL;
}

static bool godot_reserves(const char *name) {
  static const char keywords[] =
      "shader_type render_mode stencil_mode group_uniforms global instance instance_index "
      "source_color color_conversion_disabled repeat_enable repeat_disable";
  if (starts_with(name, "hint_") || starts_with(name, "filter_")) return true;
  return glsl_may_reserve(name) || is_listed(keywords, name);
}

static const Syntax godot = {
    GLSL_STATEMENTS,
    NORMALIZE_ABOVE("1.0 / 1e37", "inversesqrt", "vec3(0.0)"),
    .type_name = glsl_type,
    .screen_slopes = {"dFdx", "dFdy"},
    .table = "const $1 $0[$2] = $1[$2](",
    .table_end = ")",
    .add_float = add_godot_float,
    .widens_scalars = true,
    .builds_by_columns = true,
    .groups_choices_left = true,
    .forbids_shadowing = true,
    .reserves = godot_reserves,
};

#define GODOT                                                                             \
  .preamble = "", .syntax = &godot, .sampler_type = "$0", .lacks_node = godot_lacks_node, \
  .stand_in = &glsl_300es
#define SHARED_NAMES                                                      \
  [INPUT_UV] = "UV", [INPUT_COLOR] = "COLOR", [INPUT_TIME] = "TIME",      \
  [INPUT_MILLIS] = "1000.0 * TIME", [INPUT_RESOLUTION] = "VIEWPORT_SIZE", \
  [INPUT_INSTANCE_ID] = "INSTANCE_ID", [INPUT_PROJECTION_MATRIX] = "PROJECTION_MATRIX"

// In a shadow pass, VIEW_MATRIX and its inverse are the light's.
static const EngineInputs godot4_inputs = {
    {SHARED_NAMES, [INPUT_MODEL_MATRIX] = "MODEL_MATRIX",
     [INPUT_VIEW_MATRIX] = "inverse(MAIN_CAM_INV_VIEW_MATRIX)",
     [INPUT_CAMERA_POSITION] = "MAIN_CAM_INV_VIEW_MATRIX[3].xyz", [INPUT_VERTEX_ID] = "VERTEX_ID"},
    .view_matrix = "VIEW_MATRIX",
    .free_attributes = 4,
    .engine = "Godot"};
static const EngineInputs godot3_inputs = {
    {SHARED_NAMES, [INPUT_MODEL_MATRIX] = "WORLD_MATRIX", [INPUT_VIEW_MATRIX] = "INV_CAMERA_MATRIX",
     [INPUT_CAMERA_POSITION] = "CAMERA_MATRIX[3].xyz"},
    .view_matrix = "INV_CAMERA_MATRIX",
    .lacks_viewer = true,
    .lacks_integer_varyings = true,
    .engine = "Godot"};

// The test is that of BY_BITS, in decimal.
const Language godot_4 = {"godot",
                          GODOT,
                          .spellings = godot4_spellings,
                          .lacks_type = godot4_lacks_type,
                          .is_normalizable = "floatBitsToUint(dot($0, $0)) < 2123789977u",
                          .engine_inputs = &godot4_inputs};
const Language godot_3 = {"godot3", GODOT, .spellings = godot3_spellings,
                          .lacks_type = godot3_lacks_type, .engine_inputs = &godot3_inputs};
