// Vectors and matrices in double precision, for the references.
#pragma once
#include <math.h>
#include <stdbool.h>

typedef struct {
  double x, y, z;
} Vec3;

typedef struct {
  Vec3 x, y, z; // columns
} Mat3;

#define IDENTITY_MATRIX ((Mat3){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}})

static inline Vec3 vec3(double x, double y, double z) { return (Vec3){x, y, z}; }
static inline Vec3 plus(Vec3 a, Vec3 b) { return vec3(a.x + b.x, a.y + b.y, a.z + b.z); }
static inline Vec3 minus(Vec3 a, Vec3 b) { return vec3(a.x - b.x, a.y - b.y, a.z - b.z); }
static inline Vec3 times(double k, Vec3 a) { return vec3(k * a.x, k * a.y, k * a.z); }
static inline double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline double norm(Vec3 a) { return sqrt(dot(a, a)); }
static inline Vec3 unit(Vec3 a) { return norm(a) == 0 ? a : times(1 / norm(a), a); }
static inline bool is_finite(Vec3 a) { return isfinite(norm(a)); }
static inline Vec3 in_floats(Vec3 a) { return vec3((float)a.x, (float)a.y, (float)a.z); }
static inline double clamped(double a, double low, double high) { return fmin(fmax(a, low), high); }

static inline Vec3 cross(Vec3 a, Vec3 b) {
  return vec3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

// A zero vector is opposite to every other, so that it never passes for a direction.
static inline double degrees_between(Vec3 a, Vec3 b) {
  if (norm(a) == 0 || norm(b) == 0) return norm(a) == norm(b) ? 0 : 180;
  return atan2(norm(cross(a, b)), dot(a, b)) * 180 / M_PI;
}

static inline Vec3 perpendicular_to(Vec3 a) {
  return unit(cross(a, fabs(a.x) < 0.6 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
}

static inline Vec3 applied(Mat3 m, Vec3 a) {
  return plus(plus(times(a.x, m.x), times(a.y, m.y)), times(a.z, m.z));
}

static inline Vec3 applied_transposed(Mat3 m, Vec3 a) {
  return vec3(dot(m.x, a), dot(m.y, a), dot(m.z, a));
}

static inline Mat3 inverse_transposed(Mat3 m) {
  double k = 1 / dot(m.x, cross(m.y, m.z));
  return (Mat3){times(k, cross(m.y, m.z)), times(k, cross(m.z, m.x)), times(k, cross(m.x, m.y))};
}

// Where a map with this Jacobian takes a unit of area that faces along `normal`.
static inline Vec3 carried_area(Mat3 jacobian, Vec3 normal) {
  Vec3 u = perpendicular_to(normal), v = cross(normal, u);
  return cross(applied(jacobian, u), applied(jacobian, v));
}
