// Work that depends only on uniforms, moved to the CPU. Its results fill one more uniform, an array
// of vec4, whose numbers are called slots. optimise/hoist.c fills this in.
#pragma once
#include "ir/graph.h"

typedef enum {
  UNIFORM_UNKNOWN, // the CPU's function does not take it
  UNIFORM_SCALAR,
  UNIFORM_OTHER
} UniformKind;

typedef struct Precomputed {
  int input;                // the new uniform
  const UniformKind *kinds; // of each input before it
  int most_slots;
  // Its results are the slots. It works in 64 bits, so here `detach` rounds to 32, and `mod` only
  // brings an angle within one turn.
  Graph *cpu;
} Precomputed;

static inline int count_precomputed_vectors(const Precomputed *precomputed) {
  return (precomputed->cpu->results.count + 3) / 4;
}

// The nodes that the CPU can work out; all false if the graph precomputes nothing.
bool *mark_uniform_work(const Graph *graph, Arena *arena);
