// What the parts of refinement share.
#pragma once
#include "mesh/metric.h"
#include "mesh/search.h"

// Spread over the model besides each triangle's own, so that a large one is well sampled.
enum { SCATTERED_SAMPLES = 40000 };

// What is known of a triangle.
typedef struct {
  float gap;
  Metric metric;
  bool is_stale;    // it has changed since it was measured
  bool is_searched; // by the bounds, since it last changed
  bool is_seam;     // part of a triangle of the model that has no area, and is split only as its
                    // neighbours are
  bool is_at_jump;  // and so small that splitting it would show nothing more
  int suspect;      // 1 + a point that strayed, or 0
} Record;

typedef struct {
  Model *model;
  double tolerance;
  Triangulation mesh;
  Gauge gauge;
  LIST(Record) records;
  Numbers stale, spare, waiting;
  LIST(Vec3) suspects;
  double samples_per_area;
  double short_side; // a triangle with no longer one is not split at a jump
  double least_side; // which is never split
  int most_triangles;
} Refiner;

static inline bool fails(const Refiner *refiner, int triangle) {
  return refiner->records.items[triangle].gap > refiner->tolerance;
}

// refine_rounds.c
bool has_no_area(const Refiner *refiner, int triangle);
void mark_stale(Refiner *refiner, int triangle);
// The triangle, and the piece of it that holds the point, is from now on sampled there too.
void add_suspect(Refiner *refiner, Find find);
// Measures and splits until no triangle is stale.
void run_rounds(Refiner *refiner);
