#include "ir/operation.h"

#include <stddef.h>

#include "ir/bits.h"
#include "ir/formulas.h"
#include "ir/interval.h"

// clang-format off
#define VALUE(name, formula) static double name(const double *x) { return formula; }
#define PLAIN_VALUE(op, name, formula) VALUE(name, formula)
PLAIN_FORMULAS(PLAIN_VALUE)
VALUE(zero_of, 0 * x[0])             VALUE(first_of, x[0])
VALUE(sin_of, sin(x[0]))             VALUE(asin_of, asin(x[0]))
VALUE(cos_of, cos(x[0]))             VALUE(acos_of, acos(x[0]))
VALUE(tan_of, tan(x[0]))             VALUE(atan_of, atan(x[0]))
VALUE(sinh_of, sinh(x[0]))           VALUE(asinh_of, asinh(x[0]))
VALUE(cosh_of, cosh(x[0]))           VALUE(acosh_of, acosh(x[0]))
VALUE(tanh_of, tanh(x[0]))           VALUE(atanh_of, atanh(x[0]))
VALUE(exp_of, exp(x[0]))             VALUE(log_of, log(x[0]))
VALUE(exp2_of, exp2(x[0]))           VALUE(log2_of, log2(x[0]))
VALUE(pow_of, pow(x[0], x[1]))       VALUE(is_nan_of, isnan(x[0]) != 0)
VALUE(atan2_of, atan2(x[0], x[1] + 0.0))
VALUE(is_infinite_of, isinf(x[0]) != 0)
VALUE(remainder_of, fmod(x[0], x[1]))
VALUE(bit_not_of, ~bits_of(x[0]))
VALUE(bit_and_of, (bits_of(x[0]) & bits_of(x[1])))
VALUE(bit_or_of, bits_of(x[0]) | bits_of(x[1]))
VALUE(bit_xor_of, bits_of(x[0]) ^ bits_of(x[1]))
VALUE(shift_left_of, bits_of(x[0]) << bits_of(x[1]) % 32)
VALUE(shift_right_of, floor(ldexp(x[0], -(int)(bits_of(x[1]) % 32))))
VALUE(to_bits_of, float_to_bits(x[0]))
VALUE(from_bits_of, bits_to_float(bits_of(x[0])))
VALUE(pack_snorm_of, pack_snorm(x[0]) | pack_snorm(x[1]) << 16)
VALUE(pack_unorm_of, pack_unorm(x[0]) | pack_unorm(x[1]) << 16)
VALUE(pack_half_of, pack_half(x[0]) | pack_half(x[1]) << 16)
VALUE(unpack_snorm_of, unpack_snorm(bits_of(x[0])))
VALUE(unpack_unorm_of, unpack_unorm(bits_of(x[0])))
VALUE(unpack_half_of, unpack_half(bits_of(x[0])))

const Operation operations[OP_COUNT] = {
  [OP_CONSTANT]     = {"constant",    "A:",       0, 0,                          NULL,           interval_given},
  [OP_INPUT]        = {"input",       "A:",       0, 0,                          NULL,           interval_given},
  [OP_NEGATE]       = {"negate",      "N:N",      0, ARITHMETIC,                 negate_of,      interval_negation},
  [OP_ADD]          = {"add",         "N:NN",     1, ARITHMETIC | COMMUTES,      add_of,         interval_sum},
  [OP_SUBTRACT]     = {"subtract",    "N:NN",     1, ARITHMETIC,                 subtract_of,    interval_difference},
  [OP_MULTIPLY]     = {"multiply",    "N:NN",     1, ARITHMETIC | COMMUTES,      multiply_of,    interval_product},
  [OP_DIVIDE]       = {"divide",      "N:NN",     5, ARITHMETIC | ABSORBS,       divide_of,      interval_quotient},
  [OP_SIN]          = {"sin",         "f:f",      5, 0,                          sin_of,         interval_unit},
  [OP_COS]          = {"cos",         "f:f",      5, 0,                          cos_of,         interval_unit},
  [OP_TAN]          = {"tan",         "f:f",     14, 0,                          tan_of,         interval_unbounded},
  [OP_ASIN]         = {"asin",        "f:f",     16, HAS_EDGE | STEEP,           asin_of,        interval_arc},
  [OP_ACOS]         = {"acos",        "f:f",     16, HAS_EDGE | STEEP,           acos_of,        interval_arc},
  [OP_ATAN]         = {"atan",        "f:f",     20, ABSORBS,                    atan_of,        interval_monotonic},
  [OP_ATAN2]        = {"atan2",       "f:ff",    32, ABSORBS,                    atan2_of,       interval_angle},
  [OP_SINH]         = {"sinh",        "f:f",     11, 0,                          sinh_of,        interval_exponential},
  [OP_COSH]         = {"cosh",        "f:f",     11, 0,                          cosh_of,        interval_cosh},
  [OP_TANH]         = {"tanh",        "f:f",     17, ABSORBS,                    tanh_of,        interval_monotonic},
  [OP_ASINH]        = {"asinh",       "f:f",     14, 0,                          asinh_of,       interval_monotonic},
  [OP_ACOSH]        = {"acosh",       "f:f",     11, HAS_EDGE | STEEP,           acosh_of,       interval_acosh},
  [OP_ATANH]        = {"atanh",       "f:f",     12, HAS_EDGE,                   atanh_of,       interval_atanh},
  [OP_EXP]          = {"exp",         "f:f",      5, ABSORBS,                    exp_of,         interval_exponential},
  [OP_EXP2]         = {"exp2",        "f:f",      4, ABSORBS,                    exp2_of,        interval_exponential},
  [OP_LOG]          = {"log",         "f:f",      5, HAS_EDGE,                   log_of,         interval_logarithm},
  [OP_LOG2]         = {"log2",        "f:f",      4, HAS_EDGE,                   log2_of,        interval_logarithm},
  [OP_POW]          = {"pow",         "f:ff",     9, HAS_EDGE | STEEP | ABSORBS, pow_of,         interval_power},
  [OP_SQRT]         = {"sqrt",        "f:f",      4, HAS_EDGE | STEEP,           sqrt_of,        interval_root},
  [OP_INVERSE_SQRT] = {"inversesqrt", "f:f",      4, HAS_EDGE | ABSORBS,         rsqrt_of,       interval_inverse_root},
  [OP_ABS]          = {"abs",         "N:N",      0, 0,                          abs_of,         interval_magnitude},
  [OP_SIGN]         = {"sign",        "N:N",      3, JUMPS,                      sign_of,        interval_unit},
  [OP_FLOOR]        = {"floor",       "f:f",      1, JUMPS,                      floor_of,       interval_monotonic},
  [OP_CEIL]         = {"ceil",        "f:f",      1, JUMPS,                      ceil_of,        interval_monotonic},
  [OP_TRUNC]        = {"trunc",       "f:f",      1, JUMPS,                      trunc_of,       interval_monotonic},
  [OP_ROUND]        = {"round",       "f:f",      1, JUMPS,                      round_of,       interval_monotonic},
  [OP_FRACT]        = {"fract",       "f:f",      1, JUMPS,                      fract_of,       interval_fraction},
  [OP_MOD]          = {"mod",         "f:ff",     3, JUMPS,                      mod_of,         interval_remainder},
  [OP_MIN]          = {"min",         "N:NN",     1, PICKS | COMMUTES,           min_of,         interval_minimum},
  [OP_MAX]          = {"max",         "N:NN",     1, PICKS | COMMUTES,           max_of,         interval_maximum},
  [OP_CLAMP]        = {"clamp",       "N:NNN",    1, PICKS,                      clamp_of,       interval_clamp},
  [OP_MIX]          = {"mix",         "f:fff",    2, 0,                          mix_of,         interval_blend},
  [OP_STEP]         = {"step",        "f:ff",     2, JUMPS,                      step_of,        interval_fraction},
  [OP_LESS]         = {"less",        "b:NN",     1, JUMPS,                      less_of,        interval_fraction},
  [OP_LESS_EQUAL]   = {"lessEqual",   "b:NN",     1, JUMPS,                      less_equal_of,  interval_fraction},
  [OP_EQUAL]        = {"equal",       "b:AA",     1, JUMPS | COMMUTES,           equal_of,       interval_fraction},
  [OP_NOT_EQUAL]    = {"notEqual",    "b:AA",     1, JUMPS | COMMUTES,           not_equal_of,   interval_fraction},
  [OP_IS_NAN]       = {"isnan",       "b:f",      1, JUMPS,                      is_nan_of,      interval_fraction},
  [OP_IS_INFINITE]  = {"isinf",       "b:f",      1, JUMPS,                      is_infinite_of, interval_fraction},
  [OP_NOT]          = {"not",         "b:b",      0, 0,                          not_of,         interval_fraction},
  [OP_AND]          = {"and",         "b:bb",     0, COMMUTES,                   min_of,         interval_fraction},
  [OP_OR]           = {"or",          "b:bb",     0, COMMUTES,                   max_of,         interval_fraction},
  [OP_SELECT]       = {"select",      "A:bAA",    1, 0,                          select_of,      interval_choice},
  [OP_TO_FLOAT]     = {"float",       "f:I",      1, 0,                          first_of,       interval_first},
  [OP_TO_INT]       = {"int",         "i:f",      1, JUMPS,                      trunc_of,       interval_truncation},
  [OP_TO_UINT]      = {"uint",        "u:f",      1, JUMPS,                      trunc_of,       interval_truncation},
  [OP_REMAINDER]    = {"remainder",   "I:II",     7, 0,                          remainder_of,   interval_integer_remainder},
  [OP_BIT_NOT]      = {"bitNot",      "I:I",      1, 0,                          bit_not_of,     interval_bit_not},
  [OP_BIT_AND]      = {"bitAnd",      "I:II",     1, COMMUTES,                   bit_and_of,     interval_bit_and},
  [OP_BIT_OR]       = {"bitOr",       "I:II",     1, COMMUTES,                   bit_or_of,      interval_bit_or},
  [OP_BIT_XOR]      = {"bitXor",      "I:II",     1, COMMUTES,                   bit_xor_of,     interval_bit_xor},
  [OP_SHIFT_LEFT]   = {"shiftLeft",   "I:Iu",     1, 0,                          shift_left_of,  interval_shift},
  [OP_SHIFT_RIGHT]  = {"shiftRight",  "I:Iu",     1, 0,                          shift_right_of, interval_shift},
  [OP_AS_INT]       = {"asInt",       "i:u",      0, 0,                          first_of,       interval_first},
  [OP_AS_UINT]      = {"asUint",      "u:i",      0, 0,                          first_of,       interval_first},
  [OP_FLOAT_TO_BITS] = {"floatToBits", "u:f",     0, JUMPS,                      to_bits_of,     interval_anything},
  [OP_BITS_TO_FLOAT] = {"bitsToFloat", "f:u",     0, JUMPS,                      from_bits_of,   interval_bits_to_float},
  [OP_PACK_SNORM]   = {"packSnorm",   "u:ff",     1, JUMPS,                      pack_snorm_of,  interval_anything},
  [OP_PACK_UNORM]   = {"packUnorm",   "u:ff",     1, JUMPS,                      pack_unorm_of,  interval_anything},
  [OP_PACK_HALF]    = {"packHalf",    "u:ff",     1, JUMPS,                      pack_half_of,   interval_anything},
  [OP_UNPACK_SNORM] = {"unpackSnorm", "f:u",      3, JUMPS,                      unpack_snorm_of, interval_unit},
  [OP_UNPACK_UNORM] = {"unpackUnorm", "f:u",      2, JUMPS,                      unpack_unorm_of, interval_fraction},
  [OP_UNPACK_HALF]  = {"unpackHalf",  "f:u",      1, JUMPS,                      unpack_half_of, interval_half},
  [OP_VECTOR]       = {"vector",      "v:NN?NN",  0, GATHERS,                    NULL,           interval_anything},
  [OP_COMPONENT]    = {"component",   "c:vi",     0, GATHERS,                    NULL,           interval_first},
  [OP_DOT]          = {"dot",         "f:vv",     3, COMMUTES,                   NULL,           interval_dot},
  [OP_TEXTURE]      = {"texture",     "t:svf?v",  8, 0,                          NULL,           interval_texel},
  [OP_TEXEL_FETCH]  = {"texelFetch",  "t:svi",    6, 0,                          NULL,           interval_texel},
  [OP_TEXTURE_SIZE] = {"textureSize", "e:s",      4, 0,                          NULL,           interval_texture_size},
  [OP_LOOKUP]       = {"lookup",      "A:Ai",     2, 0,                          NULL,           interval_first},
  [OP_EASE]         = {"ease",        "f:f",      4, ABSORBS,                    ease_of,        interval_monotonic},
  [OP_SAFE_RSQRT]   = {"safeRsqrt",   "f:f",      6, ABSORBS | STEEP,            safe_rsqrt_of,  interval_safe_rsqrt},
  [OP_LIFT]         = {"lift",        "f:ff",     2, PICKS,                      lift_of,        interval_lift},
  [OP_ROOT]         = {"root",        "f:f",      1, HAS_EDGE | STEEP | INTERNAL, sqrt_of,       interval_root},
  [OP_IS_FINITE]    = {"isFinite",    "b:f",      1, 0,                          is_finite_of,   interval_fraction},
  [OP_IS_NONZERO]   = {"isNonzero",   "b:f",      1, 0,                          is_nonzero_of,  interval_fraction},
  [OP_CARRIED]      = {"carried",     "A:Aii",    0, STRUCTURE | GATHERS | GIVEN, NULL,          interval_given},
  [OP_LOOP]         = {"loop",        "f:bi",     4, STRUCTURE,                  NULL,           interval_anything},
  [OP_EXIT]         = {"exit",        "A:fA",     0, STRUCTURE | GATHERS,        NULL,           interval_second},
  [OP_PARAMETER]    = {"parameter",   "A:ii",     0, STRUCTURE | GATHERS | GIVEN, NULL,          interval_given},
  [OP_ARGUMENT]     = {"argument",    "f:fiA",    0, STRUCTURE | GATHERS,        NULL,           interval_anything},
  [OP_CALL]         = {"call",        "f:fi",    60, STRUCTURE,                  NULL,           interval_anything},
  [OP_RESULT]       = {"result",      "A:fA",     0, STRUCTURE | GATHERS,        NULL,           interval_second},
  [OP_RETURNED]     = {"returned",    "A:fi",     0, STRUCTURE | GATHERS | GIVEN, NULL,          interval_given},
  [OP_BRANCH]       = {"branch",      "A:bAA",    1, 0,                          select_of,      interval_choice},
  [OP_TABLE]        = {"table",       "A:ii",     4, GIVEN,                      NULL,           interval_given},
  [OP_DETACH]       = {"detach",      "N:N",      0, MARKS | INTERNAL,           first_of,       interval_first},
  [OP_WITH_SLOPE]   = {"withSlope",   "f:ff",     0, MARKS | INTERNAL,           first_of,       interval_first},
  [OP_ALONG_MESH]   = {"alongMesh",   "f:fi",     0, MARKS | INTERNAL,           first_of,       interval_first},
  [OP_IN_CELL]      = {"inCell",      "f:fv",     0, MARKS | INTERNAL,           first_of,       interval_first},
  [OP_PINNED]       = {"pinned",      "f:ff",     0, MARKS | INTERNAL,           first_of,       interval_first},
  [OP_PARTIAL]      = {"partial",     "f:fii",    0, INTERNAL,                   zero_of,        interval_unbounded},
};
// clang-format on

static double wrapped(uint32_t bits, Scalar scalar) {
  if (scalar == SCALAR_INT) return (int32_t)bits;
  return bits;
}

double compute(Op op, Scalar result, const double *operands) {
  if (!is_integer_scalar(result)) return operations[op].value(operands);
  // A product of two integers can have more bits than a double.
  if (op == OP_MULTIPLY) return wrapped(bits_of(operands[0]) * bits_of(operands[1]), result);
  if ((op == OP_DIVIDE || op == OP_REMAINDER) && operands[1] == 0) return 0;
  double value = operations[op].value(operands);
  if (op == OP_TO_INT) return fmax(fmin(value, INT32_MAX), INT32_MIN);
  if (op == OP_TO_UINT) return fmin(fmax(value, 0), UINT32_MAX);
  return wrapped(bits_of(value), result);
}
