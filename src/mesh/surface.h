// The primitives of a mesh as one surface: their vertices and triangles are numbered in one run,
// and it is known which vertices lie at one position.
#pragma once
#include "mesh/model.h"

typedef struct {
  Arena *arena;
  const Mesh *mesh;
  int vertex_count, triangle_count;
  const int *first_vertex; // of each primitive
  const int *corners;      // three vertices for each triangle
  const float *positions;
  const int *place; // for each vertex, the first one at its position, up to rounding
  double reach;     // the largest size of a coordinate
} Surface;

Surface surface_of(Arena *arena, const Mesh *mesh);
// An attribute for all the vertices, with zeros for what a primitive lacks.
const float *surface_values(const Surface *surface, const char *name, int width);

static inline Vec3 corner_position(const Surface *surface, int corner) {
  return vec_at(surface->positions, 3, surface->corners[corner]);
}
// The corner that follows in its triangle.
static inline int next_corner(int corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }
// The normal by the winding, with twice the area as its length.
Vec3 triangle_cross(const Surface *surface, int triangle);
// Whether two of its corners are at one place.
bool is_collapsed(const Surface *surface, int triangle);
