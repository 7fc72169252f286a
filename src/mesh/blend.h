// New vertices from those of a primitive, with every attribute.
#pragma once
#include "mesh/model.h"

enum { BLEND_SIZE = 4 };

// A point of one of the primitive's triangles, or of a flat pair of them. A share of zero is not
// used; the first is never.
typedef struct {
  int vertices[BLEND_SIZE];
  double shares[BLEND_SIZE];
} Blend;

static inline Blend blend_of(int vertex) { return (Blend){{vertex}, {1}}; }
// The parts must lie in one triangle, or one such pair.
Blend mix_blends(const Blend *parts, const double *shares, int count);

// These replace the primitive's vertices, and leave its indices to the caller.
// Directions stay unit, whole numbers are the nearest corner's, and a skin keeps the joints that
// weigh most.
void blend_vertices(Arena *arena, Primitive *primitive, const Blend *blends, int count);
void pick_vertices(Arena *arena, Primitive *primitive, const int *vertices, int count);
