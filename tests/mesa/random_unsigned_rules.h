// The rules for uints and bit operations, in the form that random_rules.c describes.
// Every uint is exact as a double. Ints wrap inside a rule, and are small again when they leave it.
#pragma once
#include <math.h>
#include <stdint.h>
#include <string.h>

// The 32 bits of an int or a uint. A warp with a larger value has no defined result anyway.
static inline uint32_t bits(double a) { return fabs(a) < 0x1p32 ? (uint32_t)(int64_t)a : 0; }

static inline double as_int(uint32_t word) { return word < 0x80000000U ? word : word - 0x1p32; }

// A right shift that keeps the sign.
static inline double signed_shift(uint32_t word, int by) { return floor(ldexp(as_int(word), -by)); }

static inline uint32_t float_bits(double a) {
  float value = (float)a;
  uint32_t word = 0;
  memcpy(&word, &value, sizeof word);
  return word;
}

// clang-format off
#define UNSIGNED(X) \
  X(uint_from_int, "u=i", "uint($0)", EXACTLY, bits(a)) \
  X(uint_from_float, "u=f", "uint(4.0 * clamp($0, 0.0, 2.0))", EXACTLY, trunc(4 * clamped(a, 0, 2))) \
  X(uint_from_bits, "u=i", "floatBitsToUint(float($0) + 0.5)", EXACTLY, float_bits(a + 0.5)) \
  X(uint_add, "u=uu", "($0 + $1)", EXACTLY, bits(a) + bits(b)) \
  X(uint_subtract, "u=uu", "($0 - $1)", EXACTLY, bits(a) - bits(b)) \
  X(uint_multiply, "u=uu", "($0 * $1)", EXACTLY, bits(a) * bits(b)) \
  X(uint_congruence, "u=u", "($0 * 747796405u + 2891336453u)", EXACTLY, bits(a) * 747796405U + 2891336453U) \
  X(uint_divide, "u=uu", "($0 / ($1 | 1u))", EXACTLY, floor((double)bits(a) / (bits(b) | 1))) \
  X(uint_remainder, "u=uu", "($0 % max($1, 3u))", EXACTLY, fmod(a, fmax(b, 3))) \
  X(uint_and_not, "u=uu", "($0 & ~$1)", EXACTLY, bits(a) & ~bits(b)) \
  X(uint_xor, "u=uu", "($0 ^ $1)", EXACTLY, bits(a) ^ bits(b)) \
  X(uint_shift_left, "u=uu", "($0 << ($1 & 31u))", EXACTLY, bits(a) << (bits(b) & 31)) \
  X(uint_shift_right, "u=ui", "($0 >> ($1 & 31))", EXACTLY, bits(a) >> (bits(b) & 31)) \
  X(uint_rotate, "u=u", "($0 << 13 | $0 >> 19u)", EXACTLY, bits(a) << 13 | bits(a) >> 19) \
  X(uint_choose, "u=buu", "($0 ? $1 : -$2)", EXACTLY, a != 0 ? bits(b) : 0 - bits(c)) \
  X(uint_vector, "u=uu", "((uvec2($0, $1) * 0x9E3779B9u >> uvec2(3, 7)) ^ $0).y", EXACTLY, \
    (bits(b) * 0x9E3779B9U >> 7) ^ bits(a)) \
  X(high_bits, "f=u", "(float($0 >> 8) / 16777216.0)", EXACTLY, (bits(a) >> 8) / 0x1p24) \
  X(low_bits, "f=uf", "(float($0 & 255u) / 128.0 * $1)", ROUNDED, (bits(a) & 255) / 128.0 * b) \
  X(all_bits, "f=u", "(float($0) / 4294967296.0)", ROUNDED, a / 0x1p32) \
  X(mantissa, "f=u", "uintBitsToFloat($0 >> 9 | 0x3F800000u)", EXACTLY, 1 + (bits(a) >> 9) / 0x1p23) \
  X(int_from_uint, "i=u", "(int($0) >> 29)", EXACTLY, signed_shift(bits(a), 29)) \
  X(int_quotient, "i=u", "int(int($0) / 500000000)", EXACTLY, trunc(as_int(bits(a)) / 5e8)) \
  X(int_congruence, "i=i", "(($0 * 1103515245 + 12345) >> 28)", EXACTLY, signed_shift(bits(a) * 1103515245U + 12345, 28)) \
  X(int_bits, "i=ii", "(((~$0 ^ $1) << 29) >> 29 | 1)", EXACTLY, \
    as_int(bits(signed_shift((~bits(a) ^ bits(b)) << 29, 29)) | 1)) \
  X(uint_less, "b=uu", "($0 < $1)", EXACTLY, a < b) \
  X(uint_is_odd, "b=u", "($0 % 2u == 1u)", EXACTLY, bits(a) % 2 == 1)
// clang-format on
