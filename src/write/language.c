#include "write/language.h"

#include "write/reserved.h"

// clang-format off
#define CALL(name) {FORM_CALL, name, PRECEDENCE_PRIMARY}
#define FLOAT_CALL(name) {FORM_CALL, name, PRECEDENCE_PRIMARY, .lacks_integers = true}
#define PATTERN(text) {FORM_PATTERN, text, PRECEDENCE_PRIMARY}
#define COMPARISON(text) {FORM_COMPARISON, text, PRECEDENCE_COMPARISON}
#define BITWISE(text) {FORM_BITWISE, text, PRECEDENCE_BITWISE}
#define TEXTURE(...) {FORM_TEXTURE, "", PRECEDENCE_PRIMARY, .by_shape = {__VA_ARGS__}}
#define ANY_TEXTURE(text) TEXTURE(text, text, text, text)
#define STATEMENT {FORM_STATEMENT}
#define LACKING {FORM_LACKING}
#define ABSENT(what) {FORM_ABSENT, what}

static const Spelling glsl_spellings[OP_COUNT] = {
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

static const Spelling glsl330_spellings[OP_COUNT] = {
  [OP_PACK_SNORM]   = LACKING, [OP_PACK_UNORM]   = LACKING, [OP_PACK_HALF]   = LACKING,
  [OP_UNPACK_SNORM] = LACKING, [OP_UNPACK_UNORM] = LACKING, [OP_UNPACK_HALF] = LACKING,
};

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

static const char *glsl_type(Arena *arena, const Type *type) {
  (void)arena;
  return element_or_self(type)->name;
}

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

static const char *wgsl_lacks_node(const Node *node) {
  bool samples_integers = node->op == OP_TEXTURE && node->scalar != SCALAR_FLOAT;
  return samples_integers ? "way but texelFetch to read an integer sampler" : NULL;
}

// Normalising has its floor near the smallest float, so that a vector as short as 1e-18 still comes
// out at unit length. The guard makes NaN and overflow zero.
static const Syntax glsl = {
    .type_name = glsl_type,
    .declaration = "$1 $0",
    .array_declaration = "$1 $0[$2]",
    .local = "$1 $0",
    .variable = "$1 $0",
    .table = "const $1 $0[$2] = $1[$2]",
    .function = "$1 $0($2)",
    .procedure = "void $0($2)",
    .inout_parameter = "inout $1 $0",
    .out_parameter = "out $1 $0",
    .out_array_parameter = "out $1 $0[$2]",
    .out_argument = "$0",
    .dereference = "$0",
    .normalize = "$0 *= inversesqrt(max(dot($0, $0), 1e-37));\n",
    .guarded_normalize =
        "$0 = dot($0, $0) < 1e38 ? $0 * inversesqrt(max(dot($0, $0), 1e-37)) : vec3(0.0);\n",
    .has_shaders = true,
    .assigns_swizzles = true,
    .turns_comparisons = true,
    .mixes_logic = true,
    .is_regrouped = true,
    .reserves = glsl_may_reserve};

// It could read a '>' as the end of a template list, so comparisons are not turned.
static const Syntax wgsl = {
    .type_name = wgsl_type,
    .declaration = "$0: $1",
    .array_declaration = "$0: $1",
    .local = "let $0",
    .variable = "var $0: $1",
    .table = "const $0 = array<$1, $2>",
    .function = "fn $0($2) -> $1",
    .procedure = "fn $0($2)",
    .inout_parameter = "$0: ptr<function, $1>",
    .out_parameter = "$0: ptr<function, $1>",
    .out_array_parameter = "$0: ptr<function, $1>",
    .out_argument = "&$0",
    .dereference = "(*$0)",
    .normalize = "$0 *= inverseSqrt(max(dot($0, $0), 1e-37));\n",
    .guarded_normalize = "$0 = select(vec3f(0.0), $0 * inverseSqrt(max(dot($0, $0), 1e-37)), "
                         "dot($0, $0) < 1e38);\n",
    .reserves = wgsl_reserves};

#define GLSL(lines) .preamble = lines, .empty_shader = lines "\nvoid main() {}\n", .syntax = &glsl
#define IN_AND_OUT .attribute = "in", .varying_out = "out", .varying_in = "in"
// A sampler's precision is lowp unless stated, which would turn a height map into steps.
#define ES(version) GLSL("#version " version "\nprecision highp float;"), .sampler_type = "highp $0"
#define DESKTOP(version) GLSL("#version " version), .sampler_type = "$0"

static const Language languages[] = {
    {"300es", ES("300 es"), IN_AND_OUT},
    {"100", ES("100"), .spellings = es100_spellings, .lacks_type = es100_lacks_type,
     .lacks_node = es100_lacks_node, .has_plain_interface = true, .needs_loop_bounds = true,
     .companion = COMPANION_SIZE, .attribute = "attribute", .varying_out = "varying",
     .varying_in = "varying", .layout = LAYOUT_RESPELLED, .condition = "es100"},
    {"310es", ES("310 es"), IN_AND_OUT},
    {"330", DESKTOP("330 core"), IN_AND_OUT, .spellings = glsl330_spellings},
    {"450", DESKTOP("450"), IN_AND_OUT, .layout = LAYOUT_VULKAN, .vertex_id = "gl_VertexIndex",
     .instance_id = "gl_InstanceIndex"},
    {"wgsl", .preamble = "", .syntax = &wgsl, .spellings = wgsl_spellings, .sampler_type = "$0",
     .lacks_node = wgsl_lacks_node, .companion = COMPANION_SAMPLER, .stand_in = &languages[0]}};

const Language *language_at(int index) {
  return index < COUNT_OF(languages) ? &languages[index] : NULL;
}

const Language *language_named(const char *name) {
  for (int i = 0; i < COUNT_OF(languages); i++)
    if (equal(languages[i].name, name)) return &languages[i];
  return NULL;
}

Spelling spelling_of(const Language *language, Op op) {
  bool is_own = language->spellings && language->spellings[op].form != FORM_UNSTATED;
  return is_own ? language->spellings[op] : glsl_spellings[op];
}

bool language_has(const Language *language, const Graph *graph, const Node *node) {
  Spelling spelling = spelling_of(language, node->op);
  assert(spelling.form != FORM_UNSTATED);
  if (spelling.lacks_integers && node->scalar != SCALAR_FLOAT) return false;
  for (int i = 0; spelling.lacks_negatives && i < node->arity; i++)
    if (node_at(graph, node->operands[i])->interval.low < 0) return false;
  return spelling.form != FORM_LACKING;
}

void add_spelled(Text *text, const char *pattern, const char *first, const char *second,
                 const char *third) {
  const char *parts[] = {first, second, third};
  for (const char *at = pattern; *at; at++) {
    if (*at == '$')
      text_add(text, parts[*++at - '0']);
    else
      text_add_char(text, *at);
  }
}

const char *spell(Arena *arena, const char *pattern, const char *first, const char *second,
                  const char *third) {
  Text text = text_in(arena);
  add_spelled(&text, pattern, first, second, third);
  return text_string(&text);
}

const char *spell_type(Arena *arena, const Language *language, const Type *type) {
  const char *name = language->syntax->type_name(arena, type);
  if (element_or_self(type)->kind != TYPE_SAMPLER) return name;
  return spell(arena, language->sampler_type, name, "", "");
}

const char *spell_declaration(Arena *arena, const Language *language, const Type *type,
                              const char *name) {
  const Syntax *syntax = language->syntax;
  const char *spelled = spell_type(arena, language, type);
  if (!type->element) return spell(arena, syntax->declaration, name, spelled, "");
  return spell(arena, syntax->array_declaration, name, spelled, format(arena, "%d", type->length));
}

const char *spell_qualifier(const Language *language, Qualifier qualifier, bool is_fragment) {
  if (qualifier == QUALIFIER_UNIFORM) return "uniform";
  if (qualifier == QUALIFIER_VARYING) return language->varying_out;
  return is_fragment ? language->varying_in : language->attribute;
}
