#include "mesh/gaps.h"

enum { BATCH_SIZE = 16384 };

// Along a side, these are where a quadratic and a cubic stray furthest.
static const Vec3 fixed_samples[SAMPLES_OF_TRIANGLE] = {
    {1, 0, 0},       {0, 1, 0},       {0, 0, 1},         {0.5, 0.5, 0},   {0.21, 0.79, 0},
    {0.79, 0.21, 0}, {0, 0.5, 0.5},   {0, 0.21, 0.79},   {0, 0.79, 0.21}, {0.5, 0, 0.5},
    {0.21, 0, 0.79}, {0.79, 0, 0.21}, {0.33, 0.33, 0.34}};

// After the fixed ones comes the R2 sequence, which no regular wave can hide from.
Vec3 sample_shares(const Probe *probe, int sample) {
  if (probe->has_suspect && sample == probe->sample_count - 1) return probe->suspect;
  if (sample < SAMPLES_OF_TRIANGLE) return fixed_samples[sample];
  sample += probe->skipped;
  double u = sample * 0.7548776662466927, v = sample * 0.5698402909980532;
  u -= floor(u);
  v -= floor(v);
  if (u + v > 1) return (Vec3){1 - u, 1 - v, u + v - 1};
  return (Vec3){u, v, 1 - u - v};
}

// Probes of one primitive, with their samples in one run.
typedef struct {
  Arena *arena;
  LIST(Probe *) probes;
  int sample_count;
  Vec3 *shares;
} Group;

static int primitive_of(const Gauge *gauge, const Probe *probe) {
  return point_at(gauge->mesh, 3 * probe->triangle)->primitive;
}

// The blends are of the triangle's primitive.
static Primitive blended(const Gauge *gauge, Arena *arena, int triangle, const Blend *blends,
                         int count) {
  int primitive = point_at(gauge->mesh, 3 * triangle)->primitive;
  Primitive vertices = copy_primitive(arena, &gauge->shape->primitives.items[primitive]);
  vertices.face_count = 0;
  blend_vertices(arena, &vertices, blends, count);
  return vertices;
}

static Primitive sample_vertices(const Gauge *gauge, Group *group) {
  Blend *blends = NEW_ARRAY(group->arena, Blend, group->sample_count);
  group->shares = NEW_ARRAY(group->arena, Vec3, group->sample_count);
  for (int p = 0, at = 0; p < group->probes.count; p++) {
    const Probe *probe = group->probes.items[p];
    Blend corners[3];
    for (int i = 0; i < 3; i++) corners[i] = point_at(gauge->mesh, 3 * probe->triangle + i)->blend;
    for (int i = 0; i < probe->sample_count; i++, at++) {
      Vec3 shares = group->shares[at] = sample_shares(probe, i);
      blends[at] = mix_blends(corners, (double[]){shares.x, shares.y, shares.z}, 3);
    }
  }
  return blended(gauge, group->arena, group->probes.items[0]->triangle, blends,
                 group->sample_count);
}

Primitive corner_vertices(const Gauge *gauge, Arena *arena, const int *triangles, int count,
                          const Placement *placement) {
  Blend *blends = NEW_ARRAY(arena, Blend, 3 * count);
  for (int c = 0; c < 3 * count; c++)
    blends[c] = point_at(gauge->mesh, 3 * triangles[c / 3] + c % 3)->blend;
  Primitive corners = blended(gauge, arena, triangles[0], blends, 3 * count);
  enter_warp_space(arena, &corners, gauge->warp, placement);
  return corners;
}

// A sample with no finite position is passed over: more triangles would not mend it.
static Vec3 gap_at(const Transform *corners, const float *moved, const Vec3 *shares, int sample) {
  Vec3 gap = vec_sub(vec_at(moved, 3, sample), transform_vector(corners, shares[sample]));
  return vec_is_finite(gap) ? gap : (Vec3){0, 0, 0};
}

static void widen(double *square, Vec3 gap) {
  if (vec_dot(gap, gap) > *square) *square = vec_dot(gap, gap);
}

static void widen_distance(Probe *probe, const float *moved) {
  for (int i = 3; i < probe->sample_count; i++) {
    double nearest = INFINITY;
    for (int corner = 0; corner < 3; corner++) {
      Vec3 way = vec_sub(vec_at(moved, 3, i), vec_at(moved, 3, corner));
      nearest = fmin(nearest, vec_dot(way, way));
    }
    if (nearest < INFINITY) probe->distance = fmax(probe->distance, nearest);
  }
}

static void widen_gaps(Probe *probe, const float *moved, const Vec3 *shares) {
  const double of_parabola = 4 * 0.21 * 0.79;
  Transform corners = {vec_at(moved, 3, 0), vec_at(moved, 3, 1), vec_at(moved, 3, 2)};
  if (probe->wants_distance) widen_distance(probe, moved);
  Vec3 middles[3];
  for (int side = 0; side < 3; side++) {
    int first = 3 + 3 * side;
    middles[side] = gap_at(&corners, moved, shares, first);
    widen(&probe->side_gap, middles[side]);
    for (int i = first + 1; i < first + 3; i++) {
      Vec3 gap = gap_at(&corners, moved, shares, i);
      widen(&probe->side_gap, gap);
      widen(&probe->wobbles[side], vec_sub(gap, vec_scale(middles[side], of_parabola)));
    }
    for (int other = 0; other <= side; other++)
      probe->products[side][other] += vec_dot(middles[side], middles[other]);
  }
  probe->runs++;
  for (int i = SAMPLES_OF_TRIANGLE - 1; i < probe->sample_count; i++) {
    Vec3 gap = gap_at(&corners, moved, shares, i);
    if (vec_dot(gap, gap) > probe->inner_gap) probe->worst_inner = i;
    widen(&probe->inner_gap, gap);
  }
}

static void measure_group(const Gauge *gauge, Group *group, int first_moment, int end_moment) {
  const MeshWarp *warp = gauge->warp;
  Primitive samples = sample_vertices(gauge, group);
  float *moved = NEW_ARRAY(group->arena, float, 3 * group->sample_count);
  for (int i = 0; i < placement_count(gauge); i++) {
    const Placement *placement = &gauge->shape->placements.items[i];
    Arena *scratch = arena_create_child(group->arena);
    Primitive placed = copy_primitive(scratch, &samples);
    enter_warp_space(scratch, &placed, warp, placement);
    for (int moment = first_moment; moment < end_moment; moment++) {
      warp->move(warp->user,
                 &(Batch){&placed, placement->to_world, gauge->moments.items[moment], moved});
      for (int p = 0, first = 0; p < group->probes.count; p++) {
        widen_gaps(group->probes.items[p], moved + 3 * first, group->shares + first);
        first += group->probes.items[p]->sample_count;
      }
    }
    arena_destroy(scratch);
  }
}

// Each primitive gathers its probes until they are worth a run.
static void measure_moments(const Gauge *gauge, Probes probes, int first_moment, int end_moment) {
  Arena *scratch = arena_create_child(gauge->mesh->arena);
  int group_count = gauge->shape->primitives.count;
  Group *groups = NEW_ARRAY(scratch, Group, group_count);
  for (int i = 0; i < probes.count + group_count; i++) {
    Probe *probe = i < probes.count ? &probes.items[i] : NULL;
    Group *group = &groups[probe ? primitive_of(gauge, probe) : i - probes.count];
    if (probe && widest_gap(probe) <= gauge->tolerance) {
      PUSH(scratch, group->probes, probe);
      group->sample_count += probe->sample_count;
    }
    if (group->sample_count < (probe ? BATCH_SIZE : 1)) continue;
    group->arena = arena_create_child(scratch);
    measure_group(gauge, group, first_moment, end_moment);
    arena_destroy(group->arena);
    group->probes.count = group->sample_count = 0;
  }
  arena_destroy(scratch);
}

// Most triangles that fail do so at one of the first moments.
void measure_gaps(const Gauge *gauge, Probes probes) {
  int count = gauge->moments.count;
  for (int first = 0, end = 4; first < count && probes.count; first = end, end *= 3)
    measure_moments(gauge, probes, first, end < count ? end : count);
}
