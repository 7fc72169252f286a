// Passes that make a graph cheaper. Each reorders only smooth arithmetic; see rounding.h.
// They give a new graph and leave the old one as it was.
#pragma once
#include "graph/graph.h"

// Writes dot products and constant blends as sums, and prepares roots for differentiation.
Graph *expand_calls(const Graph *graph);

// Drops what only derivatives needed: `detach` and `withSlope`.
Graph *strip_markers(const Graph *graph);
// Merges constant factors, and cancels terms. With `pulls_shared`, a factor moves out of a product
// even if others use that product. Merged constants keep 64 bits, so that equal ones stay equal.
Graph *gather_constants(const Graph *graph, bool pulls_shared);
// Rounds constants to 32 bits, moves each constant factor to the operand where the most products
// can share it, and takes a root from its reciprocal where both are needed.
Graph *share_work(const Graph *graph);
