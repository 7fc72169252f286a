// The packing functions as arithmetic on bits, for a language that lacks them.
#pragma once
#include "ir/build.h"

// Gives 0 for any other operation.
NodeId write_out_packing(Graph *graph, Op op, const NodeId *operands);
