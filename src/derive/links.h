// Slopes across loops and calls. A carried value or a parameter that varies gets a twin for each
// direction in which it does, and so does each exit and result.
#pragma once
#include "derive/forward.h"
#include "ir/rebuild.h"

typedef struct Links Links;

// For each node, a bit for each direction in which its slope may not be zero.
uint8_t *mark_directions(const Graph *graph, Deriver *deriver, Arena *arena);

Links *links_create(Rebuild *rebuild, Deriver *deriver, const uint8_t *directions);
// For a node on the path that is part of a loop or a call, after rebuild_set.
void derive_link(Links *links);
// Before the loop of this region is copied.
void close_loop(Links *links, int region);
