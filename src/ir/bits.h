// Numbers as 32 bits, and as the 16-bit forms that GLSL packs two of into a uint.
#pragma once
#include <stdint.h>

// Of an int or a uint. A fraction is dropped.
static inline uint32_t bits_of(double integer) { return (uint32_t)(int64_t)integer; }

uint32_t float_to_bits(double value);
double bits_to_float(uint32_t bits);

uint32_t pack_snorm(double value);
uint32_t pack_unorm(double value);
uint32_t pack_half(double value);
// These read the low 16 bits.
double unpack_snorm(uint32_t bits);
double unpack_unorm(uint32_t bits);
double unpack_half(uint32_t bits);
