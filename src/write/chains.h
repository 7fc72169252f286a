// Keeps drivers from regrouping the position's sums and products inside a function.
//
// Mesa turns `a + b + c + d` into `(a + b) + (c + d)` if the four are variables, before it learns
// that the caller's position is invariant. Which values have variables differs from routine to
// routine, and so would the position's last bit. It leaves a chain with a sign in it alone, so one
// link is written `- -d`, or `-c * -d`, which is exact and costs nothing.
#pragma once
#include "ir/graph.h"

// For each node, whether it is such a link.
bool *break_chains(const Graph *graph, const int *uses, Arena *arena);
