// Each round measures the triangles that the last one changed. One that fails is split at its
// longest side, and the edges round the new vertex are flipped as Delaunay would have them. Length
// is by each triangle's metric, so triangles stay long in a direction in which the warp is
// straight.
#include "mesh/refine.h"

#include <assert.h>
#include <float.h>

#include "mesh/metric.h"
#include "mesh/space.h"

enum {
  // Spread over the model besides, so that a small bump inside a large triangle is found.
  SCATTERED_SAMPLES = 40000,
  FEWEST_SCATTERED_SAMPLES = 1000, // for one mesh
  MOST_STALLS = 6,
};

// What is known of a triangle.
typedef struct {
  float gap;
  Metric metric;
  bool is_stale; // it has changed since it was measured
  // Splits since the gap last changed by much, from `milestone`. At a jump it never does.
  uint8_t stalls;
  float milestone;
  int suspect; // 1 + a point that strayed, or 0
} Record;

typedef LIST(int) Numbers;

typedef struct {
  Model *model;
  double tolerance;
  Triangulation mesh;
  Gauge gauge;
  LIST(Record) records;
  Numbers stale, waiting;
  LIST(Vec3) suspects;
  double samples_per_area;
  double short_side; // which is split only while that helps
  int most_triangles;
} Refiner;

static bool fails(const Refiner *refiner, int triangle) {
  return refiner->records.items[triangle].gap > refiner->tolerance;
}

static bool is_stale(const Refiner *refiner, int triangle) {
  return refiner->records.items[triangle].is_stale;
}

static Transform corners_of(const Refiner *refiner, int triangle) {
  const Triangulation *mesh = &refiner->mesh;
  return (Transform){point_at(mesh, 3 * triangle)->position,
                     point_at(mesh, 3 * triangle + 1)->position,
                     point_at(mesh, 3 * triangle + 2)->position};
}

static double area_of(const Refiner *refiner, int triangle) {
  Transform corners = corners_of(refiner, triangle);
  double area =
      vec_length(vec_cross(vec_sub(corners.y, corners.x), vec_sub(corners.z, corners.x))) / 2;
  return isfinite(area) ? area : 0;
}

// Floats can tell two points of the triangle apart only so far.
static double grain_of(const Refiner *refiner, int triangle) {
  Transform corners = corners_of(refiner, triangle);
  return 1e-7 * fmax(vec_length(corners.x), fmax(vec_length(corners.y), vec_length(corners.z)));
}

// Such a triangle only seals a seam, and is split as its neighbours are.
static bool is_line(const Refiner *refiner, int triangle) {
  double length = side_length(&refiner->mesh, longest_side(&refiner->mesh, triangle));
  return area_of(refiner, triangle) <= length * grain_of(refiner, triangle);
}

// Changes

static void mark_stale(Refiner *refiner, int triangle) {
  if (!is_stale(refiner, triangle)) PUSH(refiner->mesh.arena, refiner->stale, triangle);
  refiner->records.items[triangle].is_stale = true;
}

static double least_share(const Refiner *refiner, int triangle, int suspect) {
  Vec3 shares = shares_of(&refiner->mesh, triangle, refiner->suspects.items[suspect - 1]);
  return fmin(shares.x, fmin(shares.y, shares.z));
}

// A suspect goes to the triangle that it is now in, so that a feature once seen is not lost.
static void follow_changes(Refiner *refiner) {
  for (int c = 0; c < refiner->mesh.changes.count; c++) {
    Change change = refiner->mesh.changes.items[c];
    Record old[] = {refiner->records.items[change.from[0]], refiner->records.items[change.from[1]]};
    bool is_split = change.from[0] == change.from[1];
    if (is_split) PUSH(refiner->mesh.arena, refiner->records, (Record){0});
    const Record *worse = &old[old[1].gap > old[0].gap];
    for (int i = 0; i < 2; i++) {
      Record *record = &refiner->records.items[change.to[i]];
      record->gap = worse->gap;
      record->metric = worse->metric;
      record->milestone = worse->milestone;
      record->stalls = worse->stalls + (is_split && worse->stalls < MOST_STALLS);
      record->suspect = 0;
      mark_stale(refiner, change.to[i]);
    }
    for (int i = 0; i < 2; i++) {
      if (!old[i].suspect) continue;
      bool is_in_second = least_share(refiner, change.to[1], old[i].suspect) >
                          least_share(refiner, change.to[0], old[i].suspect);
      refiner->records.items[change.to[is_in_second]].suspect = old[i].suspect;
    }
  }
}

// Measuring

static Probe probe_for(const Refiner *refiner, int triangle) {
  double scattered =
      fmin(area_of(refiner, triangle) * refiner->samples_per_area, SCATTERED_SAMPLES);
  Probe probe = {triangle, SAMPLES_OF_TRIANGLE + (int)scattered};
  int suspect = refiner->records.items[triangle].suspect;
  if (!suspect) return probe;
  Vec3 shares = shares_of(&refiner->mesh, triangle, refiner->suspects.items[suspect - 1]);
  probe.suspect = vec_greatest(shares, (Vec3){0, 0, 0});
  probe.has_suspect = vec_is_finite(shares);
  probe.sample_count += probe.has_suspect;
  return probe;
}

static void keep_measure(Refiner *refiner, const Probe *probe) {
  Record *record = &refiner->records.items[probe->triangle];
  record->gap = is_line(refiner, probe->triangle) ? 0 : (float)fmin(widest_gap(probe), FLT_MAX);
  record->is_stale = false;
  if (record->gap < 0.6F * record->milestone || record->gap > 2 * record->milestone) {
    record->milestone = record->gap;
    record->stalls = 0;
  }
  Transform corners = corners_of(refiner, probe->triangle);
  // A quadratic strays at most 4/3 as far inside as on a side.
  bool hides_feature = probe->inner_gap > 3 * probe->side_gap && fails(refiner, probe->triangle);
  record->metric = hides_feature ? plain_metric() : metric_of(probe, &corners, refiner->tolerance);
  if (!hides_feature) return;
  PUSH(refiner->mesh.arena, refiner->suspects,
       transform_vector(&corners, sample_shares(probe, probe->worst_inner)));
  record->suspect = refiner->suspects.count;
}

// A part at a time, since probes are large.
static void measure_triangles(Refiner *refiner, Numbers triangles) {
  enum { AT_ONCE = 65536 };
  Arena *scratch = arena_create_child(refiner->mesh.arena);
  Probes probes = {0};
  for (int i = 0; i < triangles.count; i++) {
    PUSH(scratch, probes, probe_for(refiner, triangles.items[i]));
    if (probes.count < AT_ONCE && i + 1 < triangles.count) continue;
    measure_gaps(&refiner->gauge, probes);
    for (int p = 0; p < probes.count; p++) keep_measure(refiner, &probes.items[p]);
    probes.count = 0;
  }
  arena_destroy(scratch);
}

// Splits and flips

// Of the corner that faces the side, times a factor that rests only on the metric.
static double cotangent(const Triangulation *mesh, const Metric *metric, int side) {
  Vec3 apex = point_at(mesh, previous_corner(side))->position;
  Vec3 a = vec_sub(point_at(mesh, side)->position, apex);
  Vec3 b = vec_sub(point_at(mesh, next_corner(side))->position, apex);
  return metric_dot(metric, a, b) / vec_length(vec_cross(a, b));
}

// Each triangle's metric has a say, by how far that triangle strays.
static bool should_flip(const Refiner *refiner, int side) {
  const Triangulation *mesh = &refiner->mesh;
  if (!can_flip(mesh, side) || is_line(refiner, side / 3)) return false;
  const int sides[] = {side, side_across(mesh, side)};
  double sum = 0;
  for (int i = 0; i < 2; i++) {
    const Record *record = &refiner->records.items[sides[i] / 3];
    double weight = record->gap + 1e-3 * refiner->tolerance;
    for (int j = 0; j < 2; j++) sum += weight * (cotangent(mesh, &record->metric, sides[j]) + 1e-6);
  }
  return sum < 0;
}

static void note_changes(Refiner *refiner) {
  const Triangulation *mesh = &refiner->mesh;
  follow_changes(refiner);
  for (int c = 0; c < mesh->changes.count; c++)
    for (int i = 0; i < 2; i++) PUSH(mesh->arena, refiner->waiting, mesh->changes.items[c].to[i]);
}

// Only edges that face a new point are flipped. Each flip gives it one more edge, so this ends.
static void split_and_flip(Refiner *refiner, int side) {
  Triangulation *mesh = &refiner->mesh;
  int first_new_point = mesh->points.count;
  split_side(mesh, side);
  note_changes(refiner);
  while (refiner->waiting.count) {
    int triangle = refiner->waiting.items[--refiner->waiting.count], corner = 0;
    while (corner < 2 && mesh->triangles.items[triangle].points[corner] < first_new_point) corner++;
    int facing = next_corner(3 * triangle + corner);
    if (!should_flip(refiner, facing)) continue;
    flip_side(mesh, facing);
    note_changes(refiner);
  }
}

// A patch's border goes before a free edge of about its length, which a flip then often mends.
// Gives -1 if that side is too short.
static int side_to_split(const Refiner *refiner, int triangle) {
  const Triangulation *mesh = &refiner->mesh;
  const Record *record = &refiner->records.items[triangle];
  int best = 3 * triangle;
  double most = 0;
  for (int side = 3 * triangle; side < 3 * triangle + 3; side++) {
    Vec3 way = vec_sub(point_at(mesh, next_corner(side))->position, point_at(mesh, side)->position);
    double square = metric_dot(&record->metric, way, way);
    if (!mesh->triangles.items[triangle].is_free[side % 3]) square *= 2;
    if (square <= most) continue;
    best = side;
    most = square;
  }
  double least = record->stalls == MOST_STALLS ? refiner->short_side : refiner->short_side / 32;
  least = fmax(least, 10 * grain_of(refiner, triangle));
  if (side_length(mesh, best) <= least) best = longest_side(mesh, triangle);
  return side_length(mesh, best) > least ? best : -1;
}

static _Noreturn void fail_as_too_many(const Refiner *refiner) {
  model_fail(
      refiner->model,
      "a tolerance of %g needs more than %d triangles, which is the limit; give a larger one",
      refiner->tolerance, LIMIT_TRIANGLES);
}

// Where the warp is smooth, a triangle ends as about gap / tolerance pieces, or the root of that if
// the warp bends only one way, which a mesh that has grown much does not. None of it holds along a
// jump, but there many of the triangles are done in each round.
static bool is_hopeless(const Refiner *refiner, Numbers triangles) {
  enum { ENOUGH_TO_JUDGE = 10000 };
  bool has_grown = refiner->mesh.triangles.count > 4 * refiner->mesh.surface->triangle_count;
  double failing = 0, pieces = 0;
  for (int i = 0; i < triangles.count; i++) {
    double ratio = refiner->records.items[triangles.items[i]].gap / refiner->tolerance;
    failing += ratio > 1;
    pieces += has_grown ? ratio : sqrt(ratio);
  }
  return triangles.count > ENOUGH_TO_JUDGE && failing > 0.9 * triangles.count &&
         pieces > refiner->most_triangles;
}

static void split_triangles(Refiner *refiner, Numbers triangles) {
  for (int i = 0; i < triangles.count; i++) {
    int triangle = triangles.items[i];
    if (is_stale(refiner, triangle) || !fails(refiner, triangle)) continue;
    int side = side_to_split(refiner, triangle);
    if (side < 0) continue;
    split_and_flip(refiner, side);
    if (refiner->mesh.triangles.count > refiner->most_triangles) fail_as_too_many(refiner);
  }
}

static void run_rounds(Refiner *refiner) {
  Numbers triangles = {0};
  for (int round = 0; refiner->stale.count; round++) {
    Numbers spare = triangles;
    triangles = refiner->stale;
    refiner->stale = spare;
    refiner->stale.count = 0;
    refiner->model->progress.now.triangles = (int)refiner->model->size.faces +
                                             refiner->mesh.triangles.count -
                                             refiner->mesh.surface->triangle_count;
    measure_triangles(refiner, triangles);
    if (is_hopeless(refiner, triangles)) fail_as_too_many(refiner);
    // A part of the model that needs nothing stays as it is.
    for (int i = 0; !round && i < triangles.count; i++)
      if (fails(refiner, triangles.items[i])) pair_up(&refiner->mesh, triangles.items[i]);
    split_triangles(refiner, triangles);
  }
}

static void report_jumps(const Refiner *refiner, const Mesh *mesh) {
  if (!refiner->records.items) return;
  int worst = 0;
  for (int t = 1; t < refiner->records.count; t++)
    if (refiner->records.items[t].gap > refiner->records.items[worst].gap) worst = t;
  if (!fails(refiner, worst)) return;
  Vec3 at = point_at(&refiner->mesh, 3 * worst)->position;
  model_warn(refiner->model,
             "the warp jumps or turns too sharply near (%g, %g, %g) of %s, where the triangles "
             "stay %.2g from it",
             at.x, at.y, at.z, mesh_name(refiner->model, mesh), refiner->records.items[worst].gap);
}

// How much longer a side can be in the warp's space.
static double largest_scale(const Mesh *mesh, const MeshWarp *warp) {
  if (!warp->is_in_world_space) return 1;
  double largest = 0;
  for (int i = 0; i < mesh->placements.count; i++) {
    const Transform *t = &mesh->placements.items[i].to_world;
    largest = fmax(fmax(largest, vec_length(t->x)), fmax(vec_length(t->y), vec_length(t->z)));
  }
  return largest;
}

static Mesh shape_to_sample(Arena *arena, const Mesh *mesh, const MeshWarp *warp) {
  Mesh shape = morphed_mesh(arena, mesh, 0);
  for (int p = 0; p < shape.primitives.count && !warp->can_tear; p++) {
    Primitive *primitive = &shape.primitives.items[p];
    if (!primitive->vertex_count) continue;
    primitive->attributes.items[0] = *find_attribute(primitive, "POSITION");
    primitive->attributes.count = 1;
  }
  return shape;
}

static void refine_body(Refiner refiner, Mesh *body, double samples) {
  Model *model = refiner.model;
  remove_slopes(body);
  Arena *scratch = arena_create_child(model->arena);
  Mesh shape = shape_to_sample(scratch, body, refiner.gauge.warp);
  Surface surface = surface_of(scratch, body);
  refiner.mesh = triangulation_of(&surface);
  refiner.gauge.mesh = &refiner.mesh;
  refiner.gauge.shape = &shape;
  refiner.most_triangles = surface.triangle_count + (int)(LIMIT_TRIANGLES - model->size.faces);

  double area = 0;
  for (int t = 0; t < surface.triangle_count; t++) {
    area += area_of(&refiner, t);
    PUSH(scratch, refiner.records, (Record){0});
    mark_stale(&refiner, t);
  }
  refiner.samples_per_area = area > 0 ? samples / area : 0;
  refiner.short_side = refiner.tolerance / 2 / largest_scale(body, refiner.gauge.warp);
  run_rounds(&refiner);

  report_jumps(&refiner, body);
  apply_triangulation(model, body, &refiner.mesh);
  arena_destroy(scratch);
}

void refine_model(Model *model, const MeshWarp *warp, double tolerance, Moments moments) {
  assert(tolerance > 0 && moments.count > 0);
  Meshes bodies = list_bodies(model);
  double samples = fmax((double)SCATTERED_SAMPLES / bodies.count, FEWEST_SCATTERED_SAMPLES);
  Refiner refiner = {model, tolerance, .gauge = {.warp = warp, moments, tolerance}};
  for (int m = 0; m < bodies.count; m++) refine_body(refiner, &bodies.items[m], samples);
}
