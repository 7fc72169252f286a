// What each node's value depends on.
#pragma once
#include "ir/graph.h"

enum {
  DEPENDS_ON_POSITION = 1,
  DEPENDS_ON_VERTEX = 2, // the position, or another built-in attribute
  DEPENDS_ON_PARTIAL = 4
};

uint8_t *mark_dependence(const Graph *graph, Arena *arena);
