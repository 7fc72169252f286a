// Numbers triples of integers from 0, in the order in which they are first seen.
#pragma once
#include <stdint.h>

#include "support/arena.h"

typedef struct {
  int a, b, c;
} Triple;

typedef struct {
  Arena *arena;
  LIST(Triple) keys; // by number
  int *slots;        // 1 + a number, or 0
  uint32_t mask;
} Numbering;

// It grows past what is expected, at some cost.
Numbering numbering_in(Arena *arena, int expected);
int number_of(Numbering *numbering, Triple key);

static inline uint32_t hash_three(uint64_t a, uint64_t b, uint64_t c) {
  const uint64_t odd = 0x9E3779B97F4A7C15U;
  uint64_t hash = a * odd;
  hash = (hash ^ hash >> 32 ^ b) * odd;
  hash = (hash ^ hash >> 32 ^ c) * odd;
  return (uint32_t)((hash ^ hash >> 32) * odd >> 32);
}

// For a table that is at most half full.
static inline uint32_t mask_for(int count) {
  uint32_t size = 8;
  while (size < 2 * (uint32_t)count) size *= 2;
  return size - 1;
}
