// Passes that make a graph cheaper. Each reorders only smooth arithmetic; see rounding.h.
// They give a new graph and leave the old one as it was. All but gather_constants give null when
// they find nothing to do.
#pragma once
#include "graph/graph.h"

// Writes dot products and constant blends as sums, and prepares roots for differentiation.
Graph *expand_calls(const Graph *graph);
// Drops what only derivatives needed: `detach` and `withSlope`.
Graph *strip_markers(const Graph *graph);

typedef struct {
  bool pulls_shared; // a constant moves out of a product even if others use that product
  // Until the last time, merged constants keep 64 bits, so that equal ones stay equal. Then they
  // are rounded, and sin(a * x + b * t) becomes sin(a * (x + b / a * t)).
  bool is_last;
} Gathering;

// Merges constant factors, and cancels terms.
Graph *gather_constants(const Graph *graph, Gathering style);
// Regroups products of three factors so that the most can share a pair.
Graph *regroup_products(const Graph *graph);
// Takes a root from its reciprocal where both are needed.
Graph *share_roots(const Graph *graph);
// Starts a long sum of products from its plain term.
Graph *seed_sums(const Graph *graph);
