#include "ir/bits.h"

#include <math.h>
#include <string.h>

enum { HALF_SIGN = 0x8000, HALF_INFINITY = 0x7C00, HALF_NAN = 0x7E00, HALF_STEPS = 1024 };

uint32_t float_to_bits(double value) {
  float narrow = (float)value;
  uint32_t bits;
  memcpy(&bits, &narrow, sizeof bits);
  return bits;
}

double bits_to_float(uint32_t bits) {
  float value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

static uint32_t quantised(double value, double low, float steps) {
  float clamped = (float)fmin(fmax(value, low), 1);
  return bits_of(rintf(clamped * steps)) & 0xFFFF;
}

uint32_t pack_snorm(double value) { return quantised(value, -1, 32767); }
uint32_t pack_unorm(double value) { return quantised(value, 0, 65535); }

// Rounds to the nearest, and a tie to the even one.
uint32_t pack_half(double value) {
  if (isnan(value)) return HALF_NAN;
  uint32_t sign = signbit(value) ? HALF_SIGN : 0;
  double size = fabs(value);
  if (size >= 65520) return sign | HALF_INFINITY;
  int exponent = ilogb(fmax(size, 0x1p-14));
  // With its leading 1, the fraction carries into the exponent.
  uint32_t fraction = bits_of(rint(ldexp(size, 10 - exponent)));
  return sign | ((exponent + 14) * HALF_STEPS + fraction);
}

double unpack_snorm(uint32_t bits) { return fmax((int16_t)(bits & 0xFFFF) / 32767.0, -1); }
double unpack_unorm(uint32_t bits) { return (bits & 0xFFFF) / 65535.0; }

double unpack_half(uint32_t bits) {
  int exponent = (int)(bits >> 10 & 31);
  int fraction = (int)(bits % HALF_STEPS);
  double size = ldexp(HALF_STEPS + fraction, exponent - 25);
  if (exponent == 0) size = ldexp(fraction, -24);
  if (exponent == 31) size = fraction ? NAN : INFINITY;
  return bits & HALF_SIGN ? -size : size;
}
