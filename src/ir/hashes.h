// Hashes made from a sine, as in `fract(sin(x) * 43758.5453)`. They blow up the last bits of the
// sine, in which each GPU and each CPU differs, so no two machines draw the same surface.
#pragma once
#include "ir/graph.h"

// For code that must agree with a GPU: what it lacks if the position rests on one; or null.
const char *lack_for_sine_hash(const Graph *graph);
// For code that need only agree with itself.
void warn_of_sine_hash(const Graph *graph);
