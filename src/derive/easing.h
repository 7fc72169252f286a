// Easing polynomials, however they are spelt. The slope of `t * t * t * (t * (6 * t - 15) + 10)` is
// 30 (t² - t)², which takes fewer than half the steps of the product rule, and is exactly zero at
// both ends.
#pragma once
#include "ir/build.h"

// The node's derivative by its base is factor × (base² - base)^power.
typedef struct {
  NodeId base; // 0 if the node is no such polynomial
  int power;
  double factor;
} Easing;

// For each node.
const Easing *find_easings(const Graph *graph, const int *uses, Arena *arena);
// The base is that in the graph which is being made.
NodeId easing_derivative(Graph *graph, Easing easing, NodeId base);
