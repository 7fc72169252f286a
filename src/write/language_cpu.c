// C and JavaScript. They have no vectors, so a vector or a matrix is a flat array of its numbers.
// Integers wrap, and nothing traps, as on a GPU.
#include "write/languages.h"

// clang-format off
#define WRAPPING(symbol, precedence, int_text, uint_text) \
  {FORM_ARITHMETIC, symbol, precedence, .for_int = (int_text), .for_uint = (uint_text)}
#define INTEGERS(int_text, uint_text) {FORM_PATTERN, "", PRECEDENCE_PRIMARY, .for_int = (int_text), .for_uint = (uint_text)}
#define WITHOUT_VECTORS \
  [OP_TEXTURE]      = TEXTURE("$pSample($0, $x, $y, $k)"), \
  [OP_TEXEL_FETCH]  = TEXTURE("$pTexel($0, $x, $y, $k)"), \
  [OP_DOT] = LACKING, [OP_MOD] = LACKING, [OP_MIX] = LACKING, [OP_FRACT] = LACKING, [OP_EASE] = LACKING, \
  [OP_STEP] = LACKING, [OP_CLAMP] = LACKING, LACKING_PACKING

static const Spelling c_spellings[OP_COUNT] = {
  WITHOUT_VECTORS,
  [OP_TEXTURE_SIZE] = TEXTURE("(float)$pSize($0, $k)"),
  [OP_ADD]      = WRAPPING("+", PRECEDENCE_SUM,     "(int32_t)((uint32_t)$a + (uint32_t)$b)", NULL),
  [OP_SUBTRACT] = WRAPPING("-", PRECEDENCE_SUM,     "(int32_t)((uint32_t)$a - (uint32_t)$b)", NULL),
  [OP_MULTIPLY] = WRAPPING("*", PRECEDENCE_PRODUCT, "(int32_t)((uint32_t)$a * (uint32_t)$b)", NULL),
  [OP_DIVIDE]   = WRAPPING("/", PRECEDENCE_PRODUCT, "(int32_t)$pQuotient($0, $1)", "(uint32_t)$pQuotient($0, $1)"),
  [OP_NEGATE]   = {FORM_NEGATION, "-", PRECEDENCE_PREFIX, .for_int = "(int32_t)(0u - (uint32_t)$a)", .for_uint = "(0u - $a)"},
  [OP_REMAINDER]   = LACKING,
  [OP_SHIFT_LEFT]  = INTEGERS("(int32_t)((uint32_t)$a << ($b & 31u))", "($a << ($b & 31u))"),
  [OP_SHIFT_RIGHT] = PATTERN("($a >> ($b & 31u))"),
  [OP_SIN] = CALL("sinf"),     [OP_COS] = CALL("cosf"),     [OP_TAN] = CALL("tanf"),
  [OP_ASIN] = CALL("asinf"),   [OP_ACOS] = CALL("acosf"),   [OP_ATAN] = CALL("atanf"),
  [OP_SINH] = CALL("sinhf"),   [OP_COSH] = CALL("coshf"),   [OP_TANH] = CALL("tanhf"),
  [OP_ASINH] = CALL("asinhf"), [OP_ACOSH] = CALL("acoshf"), [OP_ATANH] = CALL("atanhf"),
  [OP_EXP] = CALL("expf"),     [OP_EXP2] = CALL("exp2f"),   [OP_LOG] = CALL("logf"),
  [OP_LOG2] = CALL("log2f"),   [OP_POW] = CALL("powf"),     [OP_SQRT] = CALL("sqrtf"),
  [OP_FLOOR] = CALL("floorf"), [OP_CEIL] = CALL("ceilf"),   [OP_TRUNC] = CALL("truncf"),
  [OP_ROUND] = CALL("rintf"),  [OP_ATAN2] = CALL("atan2f"), [OP_SIGN] = LACKING,
  [OP_ABS] = FLOAT_CALL("fabsf"), [OP_MIN] = FLOAT_CALL("fminf"), [OP_MAX] = FLOAT_CALL("fmaxf"),
  [OP_INVERSE_SQRT] = PATTERN("(1.0f / sqrtf($0))"),
  [OP_IS_NAN] = LACKING,       [OP_IS_INFINITE] = LACKING,
  [OP_TO_FLOAT] = PATTERN("(float)$a"),
  [OP_TO_INT]   = PATTERN("(int32_t)fminf(fmaxf($0, -2147483648.0f), 2147483520.0f)"),
  [OP_TO_UINT]  = PATTERN("(uint32_t)fminf(fmaxf($0, 0.0f), 4294967040.0f)"),
  [OP_AS_INT]   = PATTERN("(int32_t)$a"),
  [OP_AS_UINT]  = PATTERN("(uint32_t)$a"),
  [OP_FLOAT_TO_BITS] = PATTERN("$pBits($0)"),
  [OP_BITS_TO_FLOAT] = PATTERN("$pFloat($0)"),
};

static const Spelling js_spellings[OP_COUNT] = {
  WITHOUT_VECTORS,
  [OP_TEXTURE_SIZE] = TEXTURE("$pSize($0, $k)"),
  [OP_ADD]      = WRAPPING("+", PRECEDENCE_SUM,     "($a + $b | 0)", "($a + $b >>> 0)"),
  [OP_SUBTRACT] = WRAPPING("-", PRECEDENCE_SUM,     "($a - $b | 0)", "($a - $b >>> 0)"),
  [OP_MULTIPLY] = WRAPPING("*", PRECEDENCE_PRODUCT, "Math.imul($0, $1)", "(Math.imul($0, $1) >>> 0)"),
  [OP_DIVIDE]   = WRAPPING("/", PRECEDENCE_PRODUCT, "($a / $b | 0)", "($a / $b >>> 0)"),
  [OP_NEGATE]   = {FORM_NEGATION, "-", PRECEDENCE_PREFIX, .for_int = "(0 - $a | 0)", .for_uint = "(0 - $a >>> 0)"},
  [OP_REMAINDER]   = INTEGERS("($a % $b | 0)", "($a % $b >>> 0)"),
  [OP_BIT_NOT]     = INTEGERS("(~$a)", "(~$a >>> 0)"),
  [OP_BIT_AND]     = INTEGERS("($a & $b)", "(($a & $b) >>> 0)"),
  [OP_BIT_OR]      = INTEGERS("($a | $b)", "(($a | $b) >>> 0)"),
  [OP_BIT_XOR]     = INTEGERS("($a ^ $b)", "(($a ^ $b) >>> 0)"),
  [OP_SHIFT_LEFT]  = INTEGERS("($a << $b)", "($a << $b >>> 0)"),
  [OP_SHIFT_RIGHT] = INTEGERS("($a >> $b)", "($a >>> $b)"),
  [OP_EQUAL] = COMPARISON("==="),   [OP_NOT_EQUAL] = COMPARISON("!=="),
  [OP_SIN] = CALL("Math.sin"),      [OP_COS] = CALL("Math.cos"),      [OP_TAN] = CALL("Math.tan"),
  [OP_ASIN] = CALL("Math.asin"),    [OP_ACOS] = CALL("Math.acos"),    [OP_ATAN] = CALL("Math.atan"),
  [OP_SINH] = CALL("Math.sinh"),    [OP_COSH] = CALL("Math.cosh"),    [OP_TANH] = CALL("Math.tanh"),
  [OP_ASINH] = CALL("Math.asinh"),  [OP_ACOSH] = CALL("Math.acosh"),  [OP_ATANH] = CALL("Math.atanh"),
  [OP_EXP] = CALL("Math.exp"),      [OP_LOG] = CALL("Math.log"),      [OP_LOG2] = CALL("Math.log2"),
  [OP_POW] = CALL("Math.pow"),      [OP_SQRT] = CALL("Math.sqrt"),    [OP_ATAN2] = CALL("Math.atan2"),
  [OP_FLOOR] = CALL("Math.floor"),  [OP_CEIL] = CALL("Math.ceil"),    [OP_TRUNC] = CALL("Math.trunc"),
  [OP_ABS] = FLOAT_CALL("Math.abs"), [OP_MIN] = CALL("Math.min"),     [OP_MAX] = CALL("Math.max"),
  [OP_SIGN] = CALL("Math.sign"),    [OP_IS_NAN] = CALL("Number.isNaN"),
  [OP_ROUND] = LACKING,             [OP_IS_INFINITE] = LACKING,
  [OP_EXP2]         = PATTERN("Math.pow(2, $0)"),
  [OP_INVERSE_SQRT] = PATTERN("(1 / Math.sqrt($0))"),
  [OP_TO_FLOAT] = PATTERN("$a"),
  [OP_TO_INT]   = PATTERN("($a | 0)"),
  [OP_TO_UINT]  = PATTERN("($a >>> 0)"),
  [OP_AS_INT]   = PATTERN("($a | 0)"),
  [OP_AS_UINT]  = PATTERN("($a >>> 0)"),
  [OP_FLOAT_TO_BITS] = PATTERN("$pBits($0)"),
  [OP_BITS_TO_FLOAT] = PATTERN("$pFloat($0)"),
};
// clang-format on

static const char *c_type(Arena *arena, const Type *type) {
  static const char *const names[] = {[TYPE_FLOAT] = "float",
                                      [TYPE_INT] = "int32_t",
                                      [TYPE_UINT] = "uint32_t",
                                      [TYPE_BOOL] = "bool",
                                      [TYPE_SAMPLER] = "const warpc_texture *"};
  (void)arena;
  return names[element_or_self(type)->kind];
}

static const char *js_type(Arena *arena, const Type *type) {
  (void)arena, (void)type;
  return "";
}

static const char *cpu_lacks_type(const Type *type) {
  return type->kind == TYPE_SAMPLER && type->shape != SHAPE_2D ? "3D, cube or array samplers"
                                                               : NULL;
}

static const char *cpu_lacks_node(const Node *node) {
  return node->op == OP_TEXTURE && node->arity == 4 ? "offsets in texels"
                                                    : lacks_integer_filtering(node);
}

#define FLAT                                                       \
  .is_flat = true, .dereference = "$0", .turns_comparisons = true, \
  .normalize = "$1Normalize($0);\n", .guarded_normalize = "$1Normalize($0);\n"

static const Syntax c = {FLAT,
                         .type_name = c_type,
                         .declaration = "$1 $0",
                         .array_declaration = "const $1 $0[$2]",
                         .local = "const $1 $0",
                         .variable = "$1 $0",
                         .table = "static const $1 $0[$2] = {",
                         .table_end = "}",
                         .function = "static inline $1 $0($2)",
                         .procedure = "static inline void $0($2)",
                         .inout_parameter = "$1 $0[$2]",
                         .out_parameter = "$1 $0[$2]",
                         .out_array_parameter = "$1 $0[$2]",
                         .out_argument = "&$0",
                         .float_suffix = "f",
                         .uint_suffix = "u",
                         .ignore = "(void)$0;",
                         .opening = "#ifndef $0Included\n#define $0Included\n#include "
                                    "<math.h>\n#include <stdbool.h>\n#include <stdint.h>\n",
                         .closing = "#endif\n",
                         .runtime = "src/library/runtime/c",
                         .reserves = c_family_reserves};

#define JAVASCRIPT(function_pattern)                                                              \
  FLAT, .keeps_nan = true, .type_name = js_type, .declaration = "$0", .array_declaration = "$0",  \
        .local = "const $0", .variable = "let $0", .table = "const $0 = [", .table_end = "]",     \
        .function = (function_pattern), .procedure = (function_pattern), .inout_parameter = "$0", \
        .out_parameter = "$0", .out_array_parameter = "$0", .rounding = "Math.fround",            \
        .returns_lists = true, .mixes_logic = true, .runtime = "src/library/runtime/js",          \
        .reserves = c_family_reserves

static const Syntax js = {JAVASCRIPT("function $0($2)"), .export = "export "};
static const Syntax embedded_js = {
    JAVASCRIPT("/** @type {(...values: any[]) => any} */\nfunction $0($2)")};

#define CPU                                                           \
  .preamble = "", .sampler_type = "$0", .lacks_type = cpu_lacks_type, \
  .lacks_node = cpu_lacks_node, .stand_in = &glsl_300es

const Language c_language = {"c", CPU, .syntax = &c, .spellings = c_spellings};
const Language js_language = {"js", CPU, .syntax = &js, .spellings = js_spellings};

const Language *embedded_javascript(void) {
  static const Language language = {"js", CPU, .syntax = &embedded_js, .spellings = js_spellings};
  return &language;
}
