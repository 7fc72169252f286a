// The rows of the table of languages, and what the files that hold them share.
#pragma once
#include "write/language.h"
#include "write/reserved.h"

extern const Language glsl_300es, glsl_100, glsl_310es, glsl_330, glsl_450;
extern const Language wgsl_language, hlsl_language, godot_4, godot_3, c_language, js_language;
extern const Spelling glsl_spellings[OP_COUNT];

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
#define LACKING_PACKING \
  [OP_PACK_SNORM]   = LACKING, [OP_PACK_UNORM]   = LACKING, [OP_PACK_HALF]   = LACKING, \
  [OP_UNPACK_SNORM] = LACKING, [OP_UNPACK_UNORM] = LACKING, [OP_UNPACK_HALF] = LACKING
// clang-format on

// GLSL's statements, which HLSL and Godot have too.
#define GLSL_STATEMENTS                                                                            \
  .declaration = "$1 $0", .array_declaration = "$1 $0[$2]", .local = "$1 $0", .variable = "$1 $0", \
  .function = "$1 $0($2)", .procedure = "void $0($2)", .inout_parameter = "inout $1 $0",           \
  .out_parameter = "out $1 $0", .out_array_parameter = "out $1 $0[$2]", .out_argument = "$0",      \
  .dereference = "$0", .uint_suffix = "u", .assigns_swizzles = true, .turns_comparisons = true,    \
  .mixes_logic = true

// Normalising has its floor near the smallest float, so that a vector as short as 1e-18 still comes
// out at unit length. The guard makes NaN and overflow zero.
#define NORMALIZE(inverse_root, zero) NORMALIZE_ABOVE("1e-37", inverse_root, zero)
#define NORMALIZE_ABOVE(floor, inverse_root, zero)                       \
  .normalize = "$0 *= " inverse_root "(max(dot($0, $0), " floor "));\n", \
  .guarded_normalize =                                                   \
      "$0 = $2 ? $0 * " inverse_root "(max(dot($0, $0), " floor ")) : " zero ";\n"

// Metal and others compile as if there were no NaN, and may turn `a < b` into `!(a >= b)`. So the
// test is on the bits, where there are casts: the number is 1e38, and NaN of either sign is more.
#define BY_BITS(cast) cast "(dot($0, $0)) < 0x7e967699u"

const char *glsl_type(Arena *arena, const Type *type);
const char *lacks_integer_filtering(const Node *node);
