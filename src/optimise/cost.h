// The cost model.
#pragma once
#include "ir/graph.h"

// An estimate that is good for comparing two graphs.
int count_cycles(const Graph *graph);
