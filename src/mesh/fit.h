// What the passes of a fit share:
//
// 1. Vertices with one position and one normal are one *site*, which gets a tangent and a spacing.
// 2. Each triangle adds its edges to the least-squares sums of its three vertices.
// 3. At each site, the vertices that agree in an attribute pool their sums and are solved together.
//    Where all such groups find much the same slope, as on the two sides of a seam at which uv
//    only wraps round, they pool too, and the seam cannot show.
#pragma once
#include "mesh/surface.h"

enum { MOST_COMPARED = 24 }; // of the vertices at one place, which keeps a pole linear

typedef struct {
  float normal[3], tangent[3]; // unit
  double area, spacing;        // the spacing is a sum, weighted by area, until the end of pass 1
  double largest;              // triangle so far
} Frame;

// One scalar to fit. Its attribute's first `compared` components say which vertices agree.
typedef struct {
  const float *values;
  int width, component, compared;
} Column;

// A vertex's sums: these, and then two for each column. x and y are along T and B.
enum { SUM_WEIGHT, SUM_XX, SUM_XY, SUM_YY, SUM_COLUMNS };

typedef struct {
  Surface surface;
  LIST(Column) columns;
  int *site;        // of each vertex
  int *next_member; // the next vertex of the site, or 0
  LIST(int) first_members;
  Frame *frames; // by site
  int stride;
  float *sums; // solving puts each column's slopes where its sums were
} Fit;

// Pass 1. The normals are unit.
void find_sites(Fit *fit, const float *normals);
void find_frames(Fit *fit, const float *normals);
// Passes 2 and 3.
void solve_slopes(Fit *fit);

// Edge i leaves corner i. Gives the square of the longest.
static inline double find_edges(const Surface *surface, int triangle, Vec3 edges[3],
                                double squares[3]) {
  Vec3 a = corner_position(surface, 3 * triangle);
  Vec3 b = corner_position(surface, 3 * triangle + 1);
  Vec3 c = corner_position(surface, 3 * triangle + 2);
  edges[0] = vec_sub(b, a);
  edges[1] = vec_sub(c, b);
  edges[2] = vec_sub(a, c);
  double longest = 0;
  for (int i = 0; i < 3; i++) {
    squares[i] = vec_dot(edges[i], edges[i]);
    if (squares[i] > longest) longest = squares[i];
  }
  return longest;
}

static inline float *sums_of(const Fit *fit, int vertex) {
  return fit->sums + (size_t)vertex * fit->stride;
}
