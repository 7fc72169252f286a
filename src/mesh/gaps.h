// Measures how far the warp of a triangle's points strays from the triangle of its warped corners.
#pragma once
#include "mesh/triangulation.h"
#include "mesh/warp.h"

typedef struct {
  const Triangulation *mesh;
  const Mesh *shape; // the same primitives, with only what the warp reads
  const MeshWarp *warp;
  Moments moments;
  double tolerance;
} Gauge;

// The samples are the corners, three on each side, the middle, and then any that are scattered.
enum { SAMPLES_OF_TRIANGLE = 13 };

typedef struct {
  int triangle;
  int sample_count;
  int skipped;      // of the scattered samples, for another probe to have
  bool has_suspect; // the last sample is then there
  Vec3 suspect;     // the corners' shares
  bool wants_distance;

  // Squares, and the largest at any moment.
  double side_gap, inner_gap;
  double distance;   // of a sample from the nearest corner, if that is wanted
  int worst_inner;   // the sample with that gap
  double wobbles[3]; // of each side, from a parabola
  // The dot products of the gaps at the sides' middles, each with those before, summed over `runs`
  // of the warp.
  double products[3][3];
  int runs;
} Probe;

typedef LIST(Probe) Probes;

// Tries each node that uses the mesh, and each moment, or at least enough to see a probe fail.
void measure_gaps(const Gauge *gauge, Probes probes);
// The corners of triangles of one primitive, as the warp is to get them.
Primitive corner_vertices(const Gauge *gauge, Arena *arena, const int *triangles, int count,
                          const Placement *placement);
Vec3 sample_shares(const Probe *probe, int sample);

static inline int placement_count(const Gauge *gauge) {
  return is_placed(gauge->warp) ? gauge->shape->placements.count : 1;
}

// A side that is no parabola may peak between its samples, as at a crease.
static inline double widest_gap(const Probe *probe) {
  double side = sqrt(probe->side_gap);
  double wobble = sqrt(fmax(probe->wobbles[0], fmax(probe->wobbles[1], probe->wobbles[2])));
  return fmax(side + fmin(0.6 * wobble, 0.25 * side), sqrt(probe->inner_gap));
}
