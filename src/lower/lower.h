// Runs the typed tree symbolically to make the graph: vectors become scalars, calls are inlined,
// loops are unrolled, and branches become choices between values.
#pragma once
#include "check/check.h"
#include "graph/graph.h"

typedef struct Lowerer Lowerer;

Lowerer *lowerer_create(Context *context);
Folder lowerer_folder(Lowerer *lowerer);
// The graph's results are the position, the offset (the whole move) and the varyings.
// `needs_slopes` asks for a warning where the normal would miss a slope.
Graph *lower(Lowerer *lowerer, const Checked *checked, bool needs_slopes);
