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
  bool has_suspect; // the last sample is then there
  Vec3 suspect;     // the corners' shares

  // Squares, and the largest at any moment.
  double side_gap, inner_gap;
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
Vec3 sample_shares(const Probe *probe, int sample);

static inline double widest_gap(const Probe *probe) {
  return sqrt(fmax(probe->side_gap, probe->inner_gap));
}
