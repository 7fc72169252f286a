// For an output that has no place for functions.
#pragma once
#include "ir/graph.h"

// Gives a new graph with no calls, or null if this has none. The values keep their rounding.
Graph *inline_functions(const Graph *graph);
// Whether a function could need more parameters than browsers allow.
bool has_wide_function(const Graph *graph);
