// Writes out each operation that a language lacks in those that it has.
#pragma once
#include "write/language.h"

// Gives a new graph, or null if the language has everything. Stops with an error at what
// cannot be written out.
Graph *legalise(const Graph *graph, const Language *language);
