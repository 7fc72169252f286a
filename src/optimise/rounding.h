// Which nodes must keep their rounding, and so may not be reordered.
#pragma once
#include "ir/graph.h"

enum {
  FEEDS_JUMP = 1, // a `floor`, a comparison or the like, at any distance: hashes rest on this
  FEEDS_EDGE = 2, // a `sqrt` or the like, through plain arithmetic: an ulp could make it NaN
};

// `uses` tells the live nodes.
uint8_t *mark_rounding(const Graph *graph, const int *uses, Arena *arena);
