// The shading languages that warpc writes.
#pragma once
#include "check/type.h"
#include "graph/graph.h"

typedef enum {
  DIALECT_300ES,
  DIALECT_100,
  DIALECT_310ES,
  DIALECT_330,
  DIALECT_450,
  DIALECT_WGSL
} Dialect;

// The #version and precision lines.
const char *dialect_preamble(Dialect dialect);
// For an array, GLSL puts the length after the name, so this gives the element's type.
const char *spell_type(Arena *arena, Dialect dialect, const Type *type);
// A type and a name, as in a parameter list.
const char *spell_declaration(Arena *arena, Dialect dialect, const Type *type, const char *name);
// Writes out each operation that the dialect lacks in those that it has. Null if there is none.
Graph *legalise(const Graph *graph, Dialect dialect);
