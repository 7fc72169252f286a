// The rewrites that constructors apply: those that change no rounding.
#pragma once
#include "ir/graph.h"

// A simpler node with the same value, or 0.
NodeId apply_identity(Graph *graph, const Node *node);
// A bound that the text states, as in `min(n, 8)`, unlike one that is assumed of an input.
double stated_ceiling(const Graph *graph, NodeId id);
