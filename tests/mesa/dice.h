// Seeded random numbers that are the same on every machine.
#pragma once
#include <stdint.h>

typedef struct {
  uint64_t state;
} Dice;

// The output function of SplitMix64.
static inline uint64_t scrambled(uint64_t bits) {
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
  return bits ^ bits >> 31;
}

// From 0 to count - 1.
static inline int roll(Dice *dice, int count) {
  return (int)(scrambled(dice->state += 0x9E3779B97F4A7C15U) % (uint64_t)count);
}

// From -1 to 1, and exact as a float.
static inline double roll_signed(Dice *dice) { return roll(dice, 1 << 24) / (double)(1 << 23) - 1; }
