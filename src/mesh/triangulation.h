// Triangles that can be split and flipped, with no change of shape and no crack.
//
// The sides that lie along one edge are linked in a ring, across seams, hard edges and primitives,
// so a split reaches them all. Each of the first triangles is a patch, within which all attributes
// are linear. An edge inside a patch is free: it may be flipped to the other diagonal of its two
// triangles.
#pragma once
#include <assert.h>

#include "mesh/blend.h"
#include "mesh/numbering.h"
#include "mesh/surface.h"

typedef struct {
  Blend blend; // of its primitive's first vertices
  Vec3 position;
  int place, primitive;
} Point;

// Side i runs from corner i to the next. A side's number is 3 * triangle + i.
typedef struct {
  int points[3];
  int next[3], previous[3]; // sides, in the ring
  int patch;
  bool is_free[3];
} Triangle;

// The triangles that a split or a flip has made of others. They take the old ones' numbers first.
typedef struct {
  int from[2], to[2]; // a split has one triangle twice in `from`
} Change;

// The surface's own points and triangles come first.
typedef struct {
  Arena *arena;
  const Surface *surface;
  LIST(Point) points;
  LIST(Triangle) triangles;
  Numbering middles;    // by the points at their ends
  LIST(Change) changes; // by the last split or flip
} Triangulation;

Triangulation triangulation_of(const Surface *surface);

static inline const Point *point_at(const Triangulation *mesh, int side) {
  assert(mesh->triangles.items && side / 3 < mesh->triangles.count);
  return &mesh->points.items[mesh->triangles.items[side / 3].points[side % 3]];
}
static inline int previous_corner(int corner) { return next_corner(next_corner(corner)); }
// The next side in its ring: the other one, if the edge has two triangles.
static inline int side_across(const Triangulation *mesh, int side) {
  return mesh->triangles.items[side / 3].next[side % 3];
}
double side_length(const Triangulation *mesh, int side);
double triangle_area(const Triangulation *mesh, int triangle);
int longest_side(const Triangulation *mesh, int triangle);
// How much of each corner makes the point of the triangle's plane that is nearest.
Vec3 shares_of(const Triangulation *mesh, int triangle, Vec3 position);

// Makes one patch of a triangle and the one across its longest side, if they are a flat
// quadrilateral whose diagonal means nothing. Neither may have changed yet.
void pair_up(Triangulation *mesh, int triangle);
// Halves every triangle along the side's edge.
void split_side(Triangulation *mesh, int side);
// Whether the side is free, and neither new triangle would be nearly flat or turned over.
bool can_flip(const Triangulation *mesh, int side);
void flip_side(Triangulation *mesh, int side);

// Gives the primitives their new vertices, after the old ones, and their new triangles.
void apply_triangulation(Model *model, Mesh *mesh, const Triangulation *triangulation);
