// Vectors and affine transforms, in doubles: squares of any floats neither overflow nor vanish.
#pragma once
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
  double x, y, z;
} Vec3;

static inline Vec3 vec_at(const float *values, size_t width, size_t index) {
  const float *at = values + width * index;
  return (Vec3){at[0], at[1], at[2]};
}

static inline void vec_store(float *values, size_t width, size_t index, Vec3 v) {
  float *at = values + width * index;
  at[0] = (float)v.x;
  at[1] = (float)v.y;
  at[2] = (float)v.z;
}

static inline Vec3 vec_add(Vec3 a, Vec3 b) { return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z}; }
static inline Vec3 vec_sub(Vec3 a, Vec3 b) { return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z}; }
static inline Vec3 vec_scale(Vec3 a, double k) { return (Vec3){k * a.x, k * a.y, k * a.z}; }
static inline double vec_dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline double vec_length(Vec3 a) { return sqrt(vec_dot(a, a)); }
static inline bool vec_is_finite(Vec3 a) { return isfinite(a.x + a.y + a.z); }
static inline bool vec_has_direction(Vec3 a) { return vec_is_finite(a) && vec_dot(a, a) > 0; }

static inline Vec3 vec_least(Vec3 a, Vec3 b) {
  return (Vec3){a.x < b.x ? a.x : b.x, a.y < b.y ? a.y : b.y, a.z < b.z ? a.z : b.z};
}

static inline Vec3 vec_greatest(Vec3 a, Vec3 b) {
  return (Vec3){a.x > b.x ? a.x : b.x, a.y > b.y ? a.y : b.y, a.z > b.z ? a.z : b.z};
}

static inline Vec3 vec_cross(Vec3 a, Vec3 b) {
  return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline Vec3 vec_unit(Vec3 a, Vec3 otherwise) {
  return vec_has_direction(a) ? vec_scale(a, 1 / vec_length(a)) : otherwise;
}

// The unit vector nearest to `way` that is perpendicular to the unit `normal`; failing that, any.
static inline Vec3 vec_tangent(Vec3 way, Vec3 normal) {
  Vec3 flat = vec_sub(way, vec_scale(normal, vec_dot(way, normal)));
  if (!(vec_dot(flat, flat) > 1e-8 * vec_dot(way, way)))
    flat = vec_cross(fabs(normal.y) < 0.9 ? (Vec3){0, 1, 0} : (Vec3){1, 0, 0}, normal);
  return vec_unit(flat, (Vec3){1, 0, 0});
}

// The four columns of a mat4, less its last row.
typedef struct {
  Vec3 x, y, z, origin;
} Transform;

static inline Transform transform_identity(void) {
  return (Transform){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}};
}

static inline bool vec_equal(Vec3 a, Vec3 b) { return a.x == b.x && a.y == b.y && a.z == b.z; }

static inline bool transform_equal(const Transform *a, const Transform *b) {
  return vec_equal(a->x, b->x) && vec_equal(a->y, b->y) && vec_equal(a->z, b->z) &&
         vec_equal(a->origin, b->origin);
}

static inline bool transform_is_identity(const Transform *t) {
  Transform identity = transform_identity();
  return transform_equal(t, &identity);
}

static inline Vec3 transform_vector(const Transform *t, Vec3 v) {
  return vec_add(vec_add(vec_scale(t->x, v.x), vec_scale(t->y, v.y)), vec_scale(t->z, v.z));
}

static inline Vec3 transform_point(const Transform *t, Vec3 p) {
  return vec_add(transform_vector(t, p), t->origin);
}

static inline Transform transform_product(const Transform *outer, const Transform *inner) {
  return (Transform){transform_vector(outer, inner->x), transform_vector(outer, inner->y),
                     transform_vector(outer, inner->z), transform_point(outer, inner->origin)};
}

static inline double transform_determinant(const Transform *t) {
  return vec_dot(t->x, vec_cross(t->y, t->z));
}

static inline bool transform_has_inverse(const Transform *t) {
  double volume = vec_length(t->x) * vec_length(t->y) * vec_length(t->z);
  return fabs(transform_determinant(t)) > 1e-9 * volume;
}

static inline void transform_store(float matrix[16], const Transform *t) {
  const Vec3 columns[] = {t->x, t->y, t->z, t->origin};
  for (int i = 0; i < 4; i++) {
    vec_store(matrix, 4, i, columns[i]);
    matrix[4 * i + 3] = i == 3;
  }
}

static inline Transform transform_at(const float *matrices, size_t index) {
  const float *m = matrices + 16 * index;
  return (Transform){vec_at(m, 4, 0), vec_at(m, 4, 1), vec_at(m, 4, 2), vec_at(m, 4, 3)};
}

// The inverse transpose times the determinant's size, which a flattening transform has too.
static inline Transform transform_for_normals(const Transform *t) {
  double sign = transform_determinant(t) < 0 ? -1 : 1;
  return (Transform){vec_scale(vec_cross(t->y, t->z), sign), vec_scale(vec_cross(t->z, t->x), sign),
                     vec_scale(vec_cross(t->x, t->y), sign)};
}

static inline Transform transform_inverse(const Transform *t) {
  Transform rows = transform_for_normals(t);
  double scale = 1 / fabs(transform_determinant(t));
  Transform inverse = {vec_scale((Vec3){rows.x.x, rows.y.x, rows.z.x}, scale),
                       vec_scale((Vec3){rows.x.y, rows.y.y, rows.z.y}, scale),
                       vec_scale((Vec3){rows.x.z, rows.y.z, rows.z.z}, scale)};
  inverse.origin = vec_scale(transform_vector(&inverse, t->origin), -1);
  return inverse;
}
