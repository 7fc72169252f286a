// A texture has no formula, so its partial derivatives are differences of reads.
#pragma once
#include "ir/build.h"

// Gives how many there are: the coordinates, and then the level.
int texture_arguments(const Graph *graph, const Node *read, NodeId arguments[4]);
// `spacing` is how much that argument changes from one vertex to the next, or 0 if that is not
// known.
NodeId texture_partial(Graph *graph, const Node *read, int channel, int argument, NodeId spacing);
// `widths` has how much each argument changes across the pixel.
NodeId texture_partial_for_pixel(Graph *graph, const Node *read, int channel, int argument,
                                 const NodeId *widths);
