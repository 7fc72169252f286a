// The range of each operation, given those of its operands.
#pragma once
#include "bounds/range.h"

typedef struct {
  const Graph *from;
  Graph *to;
  const Range *ranges; // of the nodes of `from`, up to the one in hand
} Ranges;

// What the node's own interval says, which holds whatever the inputs are.
Range given_range(const Ranges *known, const Node *node);
Range range_of(const Ranges *known, const Node *node);
