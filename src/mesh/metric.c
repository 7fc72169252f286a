// For a quadratic warp with the Hessians H, one for each axis, the metric is the root of the sum of
// their squares. That counts a saddle as bending both ways, so no direction is short by chance.
#include "mesh/metric.h"

static const double MOST_STRETCH = 64; // of the triangles that a metric asks for

// In the plane, and not always symmetric.
typedef struct {
  double xx, xy, yx, yy;
} Matrix;

static void add_product(Matrix *sum, double scale, Matrix a, Matrix b) {
  sum->xx += scale * (a.xx * b.xx + a.xy * b.yx);
  sum->xy += scale * (a.xx * b.xy + a.xy * b.yy);
  sum->yx += scale * (a.yx * b.xx + a.yy * b.yx);
  sum->yy += scale * (a.yx * b.xy + a.yy * b.yy);
}

// For each side, the quadratic form that is 1 for that side and 0 for the others.
static void find_side_forms(const Vec3 sides[3], Vec3 along, Vec3 across, double area,
                            Matrix forms[3]) {
  double x[3], y[3]; // the slope of the share of the corner that faces each side
  for (int i = 0; i < 3; i++) {
    x[i] = -vec_dot(sides[i], across) / (2 * area);
    y[i] = vec_dot(sides[i], along) / (2 * area);
  }
  for (int i = 0; i < 3; i++) {
    int a = (i + 1) % 3, b = (i + 2) % 3;
    double mixed = -(x[a] * y[b] + x[b] * y[a]) / 2;
    forms[i] = (Matrix){-x[a] * x[b], mixed, mixed, -y[a] * y[b]};
  }
}

// What a parabola leaves of each side's gap counts as one more axis.
static Matrix sum_of_squares(const Probe *probe, const Matrix forms[3]) {
  const double wobble_weight = 2;
  Matrix sum = {0};
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) {
      double product = (i > j ? probe->products[i][j] : probe->products[j][i]) / probe->runs;
      product += wobble_weight * sqrt(probe->wobbles[i] * probe->wobbles[j]);
      add_product(&sum, product, forms[i], forms[j]);
    }
  return sum;
}

Metric plain_metric(void) { return (Metric){0.5F, 0.5F, 0.5F}; }

Metric metric_of(const Probe *probe, const Transform *corners, double tolerance) {
  const Vec3 sides[] = {vec_sub(corners->y, corners->x), vec_sub(corners->z, corners->y),
                        vec_sub(corners->x, corners->z)};
  Vec3 up = vec_cross(sides[0], sides[1]);
  Vec3 along = vec_unit(sides[0], up), across = vec_unit(vec_cross(up, along), up);
  Matrix forms[3];
  find_side_forms(sides, along, across, vec_length(up) / 2, forms);
  Matrix square = sum_of_squares(probe, forms);
  // By Cayley and Hamilton, the root is a multiple of the square plus the root of its determinant.
  double shift = sqrt(fmax(square.xx * square.yy - square.xy * square.yx, 0));
  double scale = 1 / sqrt(square.xx + square.yy + 2 * shift);
  double xx = (square.xx + shift) * scale, yy = (square.yy + shift) * scale, xy = square.xy * scale;

  // Where the warp is nearly flat, or no side shows its shape, plain length takes over.
  double longest = 0, least_wobble = INFINITY;
  for (int i = 0; i < 3; i++) {
    longest = fmax(longest, vec_dot(sides[i], sides[i]));
    least_wobble = fmin(least_wobble, sqrt(probe->wobbles[i]));
  }
  double plain = (0.03 * tolerance + 10 * least_wobble) / longest;
  plain += (xx + yy) / (MOST_STRETCH * MOST_STRETCH);
  double trace = xx + yy + 2 * plain;
  if (!(trace > 0 && trace < INFINITY)) return plain_metric();
  // The two rows, in space.
  Vec3 first = vec_scale(vec_add(vec_scale(along, xx + plain), vec_scale(across, xy)), 1 / trace);
  Vec3 second = vec_scale(vec_add(vec_scale(along, xy), vec_scale(across, yy + plain)), 1 / trace);
  Vec3 x = vec_add(vec_scale(first, along.x), vec_scale(second, across.x));
  Vec3 y = vec_add(vec_scale(first, along.y), vec_scale(second, across.y));
  Vec3 z = vec_add(vec_scale(first, along.z), vec_scale(second, across.z));
  return (Metric){(float)x.x, (float)y.y, (float)z.z, (float)x.y, (float)y.z, (float)z.x};
}

double metric_dot(const Metric *m, Vec3 a, Vec3 b) {
  Transform whole = {{m->xx, m->xy, m->zx}, {m->xy, m->yy, m->yz}, {m->zx, m->yz, m->zz}};
  return vec_dot(a, transform_vector(&whole, b));
}
