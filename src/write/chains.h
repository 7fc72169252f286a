// Keeps drivers from regrouping the position's sums and products inside a function.
//
// Mesa turns `a + b + c + d` into `(a + b) + (c + d)` if the four are variables, and merges the
// constants of `0.3 * a * b * 0.7`, before it learns that the caller's position is invariant. Which
// values have variables differs from routine to routine, and so would the position's last bit. It
// leaves a chain with a sign in it alone, so one link is written `- -d`, `-c * -d` or
// `-0.7 * -(0.3 * a * b)`, which is exact and costs nothing.
#pragma once
#include "ir/graph.h"

typedef enum { CHAINS_NONE, CHAINS_OF_POSITION, CHAINS_ALL } Chains;

// For each node, whether it is such a link; or null if none can be.
bool *break_chains(const Graph *graph, Chains chains, const int *uses, Arena *arena);
