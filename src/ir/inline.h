// For an output that has no place for functions.
#pragma once
#include "ir/graph.h"

// Gives a new graph with no calls, or null if this has none. The values keep their rounding.
Graph *inline_functions(const Graph *graph);
