// A short linear combination of nodes, in which constants merge and terms cancel before any node
// is made for it.
#pragma once
#include "ir/build.h"

enum { MOST_ADDENDS = 5 };

// scale * (factors[0] * nodes[0] + ... + constant)
typedef struct {
  double scale, constant, factors[MOST_ADDENDS];
  NodeId nodes[MOST_ADDENDS];
  int count;
  // A node for the constant and the first so many addends, so that a growing sum is built once.
  NodeId built;
  int built_count;
} Sum;

// factor * node. A sign or a constant in the node moves into the sum.
Sum sum_of_node(Graph *graph, double factor, NodeId node);
Sum sum_scale(Graph *graph, Sum sum, double by);
Sum sum_add(Graph *graph, Sum a, Sum b);
// The same value with one addend, of factor 1, and no constant; or with no addend.
Sum sum_collapse(Graph *graph, Sum sum);
// The same value with its largest factor taken out, if that leaves no more products.
Sum sum_with_leading_factor(Sum sum);
// Gives the value without the scale, and remembers it. There must be an addend.
NodeId sum_build_addends(Graph *graph, Sum *sum);
NodeId sum_build(Graph *graph, Sum sum);
