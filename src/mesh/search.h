// Finds features of a warp that lie between a triangle's samples.
#pragma once
#include "mesh/gaps.h"

// A point that strays by more than the tolerance.
typedef struct {
  int triangle;
  Vec3 shares;
} Find;

typedef LIST(Find) Finds;
typedef LIST(int) Numbers;

// Follows the warp's bounds down to what they cannot rule out, as far as cells with this side. It
// follows only so many leads at once, and adds the triangles of the others to `unfinished`.
Finds search_by_bounds(const Gauge *gauge, Arena *arena, Numbers triangles, double least_side,
                       Numbers *unfinished);
// Samples the triangles evenly, for what bounds cannot place: those of a warp that repeats, or
// reads an image, are the same everywhere.
Finds search_by_samples(const Gauge *gauge, Arena *arena, Numbers triangles,
                        double samples_per_area);
