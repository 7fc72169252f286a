// Which nodes must keep their rounding, and so may not be reordered.
#pragma once
#include "ir/graph.h"

enum {
  FEEDS_JUMP = 1, // a `floor`, a comparison or the like, at any distance: hashes rest on this
  // A `sqrt` or the like, through plain arithmetic: an ulp less, or an ulp more, could make it NaN.
  HAS_EDGE_BELOW = 2,
  HAS_EDGE_ABOVE = 4,
  IS_FINAL = 8, // part of the position, which must have the same bits in every routine
};

// `uses` tells the live nodes.
uint8_t *mark_rounding(const Graph *graph, const int *uses, Arena *arena);
