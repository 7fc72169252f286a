// Finds lattice noise in a graph, whoever wrote it, so that a pixel's routine can filter it.
//
// All the slope of such a noise passes through the place inside the cell: `fract(p)`, `p -
// floor(p)`, or the first corner of a simplex. Each gets an OP_IN_CELL, with the coordinates of its
// lattice.
#pragma once
#include "ir/module.h"

// A pass.
Graph *mark_lattices(const Module *module, const Graph *graph);
