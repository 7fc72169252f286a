// Holds a compiled warp against a formula in double precision and its central differences.
#pragma once
#include "build.h"

typedef struct {
  Vec3 position;        // differences move this
  const Vertex *vertex; // and hold this still, as `detach` does
  const void *context;
  int rounding; // not 0: imitate 32-bit rounding errors, the opposite ones for the negative number
} Sample;

typedef Vec3 Formula(Sample sample);

typedef struct {
  Formula *formula;
  const void *context;
  double size;  // of the warped mesh, if that is far from the size of the mesh
  double reach; // how far the formula itself looks around, if it takes differences
} Reference;

// A vertex is judged only where the formula is steady: where neither a nudge nor rounding changes
// the answer by a good part of the tolerance.
typedef struct {
  int vertices, positions, normals;
  double worst_degrees;
} Judged;

// Fails on a position off by 0.02% of the size, or an exact normal or tangent off by 0.1 degree.
// Wherever the position is finite, steady or not, fails unless the normal is unit or zero.
Judged judge(const char *source, const Build *build, Mesh mesh, Reference reference);
// The same, and fails unless at least this share of the normals could be judged.
void assert_warp(const char *source, const Build *build, Mesh mesh, Reference reference,
                 double share);

Mat3 jacobian_of(Formula *formula, Sample sample, double step);
_Noreturn void fail_at_vertex(const Warped *warped, int index, const char *what, Vec3 got,
                              Vec3 expected);

// Defines a Formula from an expression of x, y and z, which move, and `held`, which does not.
#define FORMULA(name, ...)                                                      \
  static Vec3 name(Sample sample) {                                             \
    double x = sample.position.x, y = sample.position.y, z = sample.position.z; \
    Vec3 held = sample.vertex->position;                                        \
    (void)x, (void)y, (void)z, (void)held;                                      \
    return __VA_ARGS__;                                                         \
  }
