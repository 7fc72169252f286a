// Errors for what a language has none of, and cannot have written out.
#pragma once
#include "write/language.h"

void report_absent(Context *context, Location location, const Language *language, const char *what);
// Stops at the first live node that the language cannot have.
void refuse_absent_nodes(const Graph *graph, const Language *language);
// What the language lacks for that node, or null.
const char *absent_from_graph(const Graph *graph, const Language *language);
