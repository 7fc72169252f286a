// The rewrites that constructors apply: those that change no rounding.
#pragma once
#include "ir/graph.h"

// A simpler node with the same value, or 0.
NodeId apply_identity(Graph *graph, const Node *node);
