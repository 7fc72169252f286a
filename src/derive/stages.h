// Finds where a warp is a chain of deformers: places at which three values are all that the rest
// needs of the position. Since cof(G F) = cof(G) cof(F), the normal can then pass through each
// stage in turn, and one stage's Jacobian is far simpler than their product.
#pragma once
#include "ir/graph.h"

typedef struct {
  NodeId after;        // the last node of the stage
  NodeId variables[3]; // of the next, each in the place of the one that it replaces
} Cut;

typedef LIST(Cut) Cuts;

// In order. There are none in a graph that keeps loops or calls, or takes slopes from the mesh.
Cuts find_cuts(const Graph *values, Arena *arena);
