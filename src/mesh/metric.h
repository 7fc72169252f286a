// A way to measure length in a triangle's plane, by how much the warp bends in each direction. A
// triangle that is equilateral by it strays least for its area.
#pragma once
#include "mesh/gaps.h"

typedef struct {
  float xx, yy, zz, xy, yz, zx;
} Metric;

// From the gaps of a triangle with these corners. Its size means nothing: the trace is 1.
Metric metric_of(const Probe *probe, const Transform *corners, double tolerance);
// The same in every direction.
Metric plain_metric(void);
double metric_dot(const Metric *metric, Vec3 a, Vec3 b);
