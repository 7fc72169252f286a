// Finds the factors that the three parts of a vector have in common, as far as the graph shows
// them.
#pragma once
#include "ir/build.h"

// Gives k if the vector is k g; otherwise 0.
NodeId multiple_of(Graph *graph, const NodeId vector[3], const NodeId g[3]);
// Divides the vector by a factor that all its parts have, and gives that; or 1. What is left is g
// itself if it can be, and otherwise has its multiples of g in one term.
NodeId take_out_factor(Graph *graph, NodeId vector[3], const NodeId g[3]);
