#include "mesh/formats/polygon.h"

typedef struct {
  const Vec3 *corners;
  Vec3 normal;
  int *before, *after;
} Ring;

static double turn(const Ring *ring, int a, int b, int c) {
  const Vec3 *at = ring->corners;
  return vec_dot(ring->normal, vec_cross(vec_sub(at[b], at[a]), vec_sub(at[c], at[a])));
}

static bool coincide(const Ring *ring, int a, int b) {
  return !vec_has_direction(vec_sub(ring->corners[a], ring->corners[b]));
}

// A face with a hole passes twice through the corners of the cut that leads to it.
static bool is_ear(const Ring *ring, int tip) {
  int a = ring->before[tip], b = ring->after[tip];
  if (turn(ring, a, tip, b) <= 0) return false;
  for (int p = ring->after[b]; p != a; p = ring->after[p]) {
    if (turn(ring, a, tip, p) < 0 || turn(ring, tip, b, p) < 0 || turn(ring, b, a, p) < 0) continue;
    if (!coincide(ring, p, a) && !coincide(ring, p, tip) && !coincide(ring, p, b)) return false;
  }
  return true;
}

// A face that crosses itself may have no ear, and then any corner goes.
static bool clip_ears(Ring *ring, int count, int *triangles, int64_t *work) {
  for (int i = 0; i < count; i++) {
    ring->before[i] = (i + count - 1) % count;
    ring->after[i] = (i + 1) % count;
  }
  for (int tip = 1, misses = 0; count > 2; tip = ring->after[tip]) {
    *work -= count;
    if (*work < 0) return false;
    if (count > 3 && misses++ < count && !is_ear(ring, tip)) continue;
    *triangles++ = ring->before[tip];
    *triangles++ = tip;
    *triangles++ = ring->after[tip];
    ring->after[ring->before[tip]] = ring->after[tip];
    ring->before[ring->after[tip]] = ring->before[tip];
    count--;
    misses = 0;
  }
  return true;
}

bool triangulate(Arena *arena, const Vec3 *corners, int count, int *triangles, int64_t *work) {
  Ring ring = {corners};
  for (int i = 1; i + 1 < count; i++) {
    Vec3 cross = vec_cross(vec_sub(corners[i], corners[0]), vec_sub(corners[i + 1], corners[0]));
    ring.normal = vec_add(ring.normal, cross);
    triangles[3 * i - 3] = 0;
    triangles[3 * i - 2] = i;
    triangles[3 * i - 1] = i + 1;
  }
  bool is_convex = true;
  for (int i = 0; i < count && count > 3; i++)
    if (turn(&ring, i, (i + 1) % count, (i + 2) % count) <= 0) is_convex = false;
  if (is_convex) return true;
  Arena *scratch = arena_create_child(arena);
  ring.before = NEW_ARRAY(scratch, int, count);
  ring.after = NEW_ARRAY(scratch, int, count);
  bool is_done = clip_ears(&ring, count, triangles, work);
  arena_destroy(scratch);
  return is_done;
}
