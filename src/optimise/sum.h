// A short sum of scaled terms, in which constant factors merge before any node is made for it.
//
// The terms stay in the order in which the warp adds them, since that order may be what keeps the
// sum precise: in `x - (now - hit)` the clocks must cancel before they meet x. So a bracket is one
// term, and nothing here does what could round much worse than the warp as written.
#pragma once
#include "ir/build.h"

enum { MOST_ADDENDS = 5 };

typedef struct {
  double factor;
  NodeId node;     // 0 for a constant, which is the factor itself
  bool is_generic; // follows the vertex, so that it has no round value for a product to keep exact
} Addend;

// scale * (addends[0] + addends[1] + ...), added from the left
typedef struct {
  double scale;
  Addend addends[MOST_ADDENDS];
  int count;
  // A node for the first so many addends, so that a growing sum is built once.
  NodeId built;
  int built_count;
} Sum;

// factor * node. A sign or a constant in the node moves into the sum.
Sum sum_of_node(Graph *graph, double factor, NodeId node, bool is_generic);
Sum sum_scale(Graph *graph, Sum sum, double by);
Sum sum_add(Graph *graph, Sum a, Sum b);
// The same value with one addend, whose factor is 1.
Sum sum_collapse(Graph *graph, Sum sum);
// The same value with one of its factors taken out, if that leaves fewer products inside.
Sum sum_with_leading_factor(Sum sum);
// Makes the node, and remembers in the sum what it has built.
NodeId sum_build(Graph *graph, Sum *sum);
