// A graph as text, for --dump; and the hook that shows and checks it between passes.
#pragma once
#include "ir/graph.h"

// A line for each live node, then the results:
//
//     %4 = float sin %3  [-1, 1]  wave
void dump_graph(Text *text, const Graph *graph);

// Tells that the stage has given this graph. Verifies it and dumps it, if the options ask.
void trace_graph(const Graph *graph, const char *stage);
