// The verifier: what must hold of every graph, after every pass.
#pragma once
#include "ir/graph.h"

// Gives what is wrong, or null.
const char *verify_graph(const Graph *graph, Arena *arena);
