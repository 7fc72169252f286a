// Rivara's bisection of longest edges. Edges are known by the places at their ends, so a split
// reaches every triangle along one, across seams, hard edges and primitives.
#pragma once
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
  int points[3], edges[3];
  int next_sides[3]; // along the same edge, or -1
  int first_half;    // and the second follows it; 0 while it is whole
} Triangle;

typedef struct {
  int first_side;
  int middle; // a place, or -1 while it is whole
} Edge;

// The surface's own points and triangles come first. Nothing is ever removed.
typedef struct {
  Arena *arena;
  LIST(Point) points;
  LIST(Triangle) triangles;
  LIST(Edge) edges;
  int whole_count; // of triangles
  int first_points, first_triangles;
  Numbering edge_numbers, middle_numbers;
  LIST(int) waiting; // triangles with a split edge
} Bisection;

Bisection bisection_of(const Surface *surface);
double side_length(const Bisection *bisection, int triangle, int side);
int longest_side(const Bisection *bisection, int triangle);
// Halves the triangle, and others until there is no crack. Gives up, with false, past `most`.
bool bisect(Bisection *bisection, int triangle, int most);
// Gives the primitives their new vertices, after the old ones, and their new triangles.
void apply_bisection(Model *model, Mesh *mesh, const Bisection *bisection);
