// Each round measures the triangles that the last one changed. One that fails is split at its
// longest side, and the edges round the new vertex are flipped as Delaunay would have them. Length
// is by each triangle's metric, so triangles stay long in a direction in which the warp is
// straight.
#include <float.h>

#include "mesh/refiner.h"

static bool is_stale(const Refiner *refiner, int triangle) {
  return refiner->records.items[triangle].is_stale;
}

static Transform corners_of(const Refiner *refiner, int triangle) {
  const Triangulation *mesh = &refiner->mesh;
  return (Transform){point_at(mesh, 3 * triangle)->position,
                     point_at(mesh, 3 * triangle + 1)->position,
                     point_at(mesh, 3 * triangle + 2)->position};
}

// Floats can tell two points of the triangle apart only so far.
static double grain_of(const Refiner *refiner, int triangle) {
  Transform corners = corners_of(refiner, triangle);
  return 1e-7 * fmax(vec_length(corners.x), fmax(vec_length(corners.y), vec_length(corners.z)));
}

bool has_no_area(const Refiner *refiner, int triangle) {
  double length = side_length(&refiner->mesh, longest_side(&refiner->mesh, triangle));
  return triangle_area(&refiner->mesh, triangle) <= length * grain_of(refiner, triangle);
}

// Changes

void mark_stale(Refiner *refiner, int triangle) {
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
      record->is_seam = worse->is_seam;
      record->gap = worse->gap;
      record->metric = worse->metric;
      record->suspect = 0;
      record->is_searched = false;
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
      fmin(triangle_area(&refiner->mesh, triangle) * refiner->samples_per_area, SCATTERED_SAMPLES);
  Probe probe = {triangle, SAMPLES_OF_TRIANGLE + (int)scattered};
  probe.wants_distance =
      side_length(&refiner->mesh, longest_side(&refiner->mesh, triangle)) <= refiner->short_side;
  int suspect = refiner->records.items[triangle].suspect;
  if (!suspect) return probe;
  Vec3 shares = shares_of(&refiner->mesh, triangle, refiner->suspects.items[suspect - 1]);
  probe.suspect = vec_greatest(shares, (Vec3){0, 0, 0});
  probe.has_suspect = vec_is_finite(shares);
  probe.sample_count += probe.has_suspect;
  return probe;
}

void add_suspect(Refiner *refiner, Find find) {
  Transform corners = corners_of(refiner, find.triangle);
  PUSH(refiner->mesh.arena, refiner->suspects, transform_vector(&corners, find.shares));
  refiner->records.items[find.triangle].suspect = refiner->suspects.count;
}

static void keep_measure(Refiner *refiner, const Probe *probe) {
  Record *record = &refiner->records.items[probe->triangle];
  record->gap = record->is_seam ? 0 : (float)fmin(widest_gap(probe), FLT_MAX);
  record->is_stale = false;
  // At a jump each sample lands beside a corner. On a steep slope or a spike, some land far from
  // all.
  record->is_at_jump =
      probe->wants_distance && sqrt(probe->distance) <= fmin(refiner->tolerance, record->gap / 3);
  Transform corners = corners_of(refiner, probe->triangle);
  // A quadratic strays at most 4/3 as far inside as on a side.
  bool hides_feature = probe->inner_gap > 3 * probe->side_gap && fails(refiner, probe->triangle);
  record->metric = hides_feature ? plain_metric() : metric_of(probe, &corners, refiner->tolerance);
  if (hides_feature)
    add_suspect(refiner, (Find){probe->triangle, sample_shares(probe, probe->worst_inner)});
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
  if (!can_flip(mesh, side) || refiner->records.items[side / 3].is_seam) return false;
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
  if (record->is_at_jump) return -1;
  double least = fmax(refiner->least_side, 10 * grain_of(refiner, triangle));
  if (side_length(mesh, best) <= fmax(least, refiner->short_side / 2))
    best = longest_side(mesh, triangle);
  return side_length(mesh, best) > least ? best : -1;
}

// A neighbour that wants a longer side of its own split goes first, as in Rivara's method.
// Otherwise it might never get its turn, and would be cut thinner and thinner.
static int end_of_path(const Refiner *refiner, int side) {
  enum { MOST_STEPS = 16 }; // two metrics may disagree
  for (int step = 0; step < MOST_STEPS; step++) {
    int across = side_across(&refiner->mesh, side);
    if (is_stale(refiner, across / 3) || !fails(refiner, across / 3)) break;
    int next = side_to_split(refiner, across / 3);
    if (next < 0 || next == across) break;
    side = next;
  }
  return side;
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
    while (!is_stale(refiner, triangle) && fails(refiner, triangle)) {
      int side = side_to_split(refiner, triangle);
      if (side < 0) break;
      split_and_flip(refiner, end_of_path(refiner, side));
      if (refiner->mesh.triangles.count > refiner->most_triangles) fail_as_too_many(refiner);
    }
  }
}

void run_rounds(Refiner *refiner) {
  while (refiner->stale.count) {
    Numbers triangles = refiner->stale;
    refiner->stale = refiner->spare;
    refiner->stale.count = 0;
    refiner->spare = triangles;
    refiner->model->progress.now.triangles = (int)refiner->model->size.faces +
                                             refiner->mesh.triangles.count -
                                             refiner->mesh.surface->triangle_count;
    measure_triangles(refiner, triangles);
    if (is_hopeless(refiner, triangles)) fail_as_too_many(refiner);
    // A part of the model that needs nothing stays as it is.
    for (int i = 0; i < triangles.count; i++)
      if (fails(refiner, triangles.items[i])) pair_up(&refiner->mesh, triangles.items[i]);
    split_triangles(refiner, triangles);
  }
}
