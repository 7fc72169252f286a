// For a language whose numbers have 64 bits: the values that must be rounded to 32 all the same,
// since a `floor` or the like rests on them, as in a hash.
#pragma once
#include "ir/graph.h"

bool *mark_rounded(const Graph *graph, const int *uses, Arena *arena);
