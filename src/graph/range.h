// Interval arithmetic, so that a guard is added only where a value can really be singular.
#pragma once
#include "graph/graph.h"

Range range_of(const Graph *graph, const Node *node);
// How large an input is taken to be. Only the choice of guards rests on this.
Range range_of_input(int index, Scalar scalar);
// Whether the value is finite, with room to spare for a transform.
bool is_bounded(const Graph *graph, NodeId id);
