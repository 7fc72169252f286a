// Finds each `max(x, 0)` that counts only through a power above 1, as in every simplex noise.
// Where x is negative such a power is flat whatever the ramp's slope, so that needs no choice.
#pragma once
#include "ir/graph.h"

// For each such node its x, and otherwise 0; or null if the graph has no ramp.
NodeId *find_smooth_ramps(const Graph *graph, const int *uses, Arena *arena);
