#include "mesh/refine.h"

#include <assert.h>

#include "mesh/bisect.h"
#include "mesh/space.h"

enum {
  // Spread over the model besides, so that a small bump inside a large triangle is found.
  SCATTERED_SAMPLES = 40000,
  FEWEST_SCATTERED_SAMPLES = 1000, // for one mesh
  BATCH_SIZE = 4096,
};

// The corners, and then where a quadratic and a cubic stray furthest from a triangle.
static const double fixed_samples[][3] = {
    {1, 0, 0},       {0, 1, 0},       {0, 0, 1},         {0.5, 0.5, 0},   {0, 0.5, 0.5},
    {0.5, 0, 0.5},   {0.21, 0.79, 0}, {0.79, 0.21, 0},   {0, 0.21, 0.79}, {0, 0.79, 0.21},
    {0.21, 0, 0.79}, {0.79, 0, 0.21}, {0.33, 0.33, 0.34}};

typedef struct {
  int triangle;
  int sample_count;
  double gap; // the furthest that a sample strays
} Probe;

typedef LIST(Probe) Probes;

typedef struct {
  Model *model;
  const MeshWarp *warp;
  double tolerance;
  Moments moments;
  Mesh shape; // with no morph targets
  Bisection bisection;
  double samples_per_area;
  double shortest; // a triangle with no longer side is not halved for its own sake
  Probe worst;     // of those
} Refiner;

// Measuring

// After the fixed ones comes the R2 sequence, which no regular wave can hide from.
static void sample_shares(int index, double shares[3]) {
  if (index < COUNT_OF(fixed_samples)) {
    for (int i = 0; i < 3; i++) shares[i] = fixed_samples[index][i];
    return;
  }
  double u = index * 0.7548776662466927, v = index * 0.5698402909980532;
  u -= floor(u);
  v -= floor(v);
  bool is_outside = u + v > 1;
  shares[0] = is_outside ? 1 - u : u;
  shares[1] = is_outside ? 1 - v : v;
  shares[2] = fmax(1 - shares[0] - shares[1], 0);
}

static const Point *corner_of(const Refiner *refiner, int triangle, int corner) {
  const Bisection *bisection = &refiner->bisection;
  assert(bisection->triangles.items && triangle < bisection->triangles.count);
  return &bisection->points.items[bisection->triangles.items[triangle].points[corner]];
}

static Primitive sample_vertices(const Refiner *refiner, Arena *arena, const Probe *probes,
                                 int count, int sample_count) {
  Blend *blends = NEW_ARRAY(arena, Blend, sample_count), *next = blends;
  for (const Probe *probe = probes; probe < probes + count; probe++) {
    Blend corners[3];
    for (int i = 0; i < 3; i++) corners[i] = corner_of(refiner, probe->triangle, i)->blend;
    for (int i = 0; i < probe->sample_count; i++) {
      double shares[3];
      sample_shares(i, shares);
      *next++ = mix_blends(corners, shares, 3);
    }
  }
  int primitive = corner_of(refiner, probes->triangle, 0)->primitive;
  Primitive samples = copy_primitive(arena, &refiner->shape.primitives.items[primitive]);
  samples.face_count = 0;
  blend_vertices(arena, &samples, blends, sample_count);
  return samples;
}

// A sample with no finite position is passed over: more triangles would not mend it.
static void widen_gap(Probe *probe, const float *moved) {
  Transform corners = {vec_at(moved, 3, 0), vec_at(moved, 3, 1), vec_at(moved, 3, 2)};
  for (int i = 3; i < probe->sample_count; i++) {
    double shares[3];
    sample_shares(i, shares);
    Vec3 flat = transform_vector(&corners, (Vec3){shares[0], shares[1], shares[2]});
    double gap = vec_length(vec_sub(vec_at(moved, 3, i), flat));
    if (gap > probe->gap && isfinite(gap)) probe->gap = gap;
  }
}

static void measure_placed(const Refiner *refiner, Arena *arena, const Primitive *samples,
                           const Placement *placement, Probe *probes, int count) {
  Primitive placed = copy_primitive(arena, samples);
  enter_warp_space(arena, &placed, refiner->warp, placement);
  Batch batch = {&placed, placement->to_world};
  batch.positions = NEW_ARRAY(arena, float, 3 * placed.vertex_count);
  for (int moment = 0; moment < refiner->moments.count; moment++) {
    batch.seconds = refiner->moments.items[moment];
    refiner->warp->move(refiner->warp->user, &batch);
    const float *moved = batch.positions;
    for (int i = 0; i < count; i++) {
      widen_gap(&probes[i], moved);
      moved += 3 * probes[i].sample_count;
    }
  }
}

// The probes are of one primitive.
static void measure(const Refiner *refiner, Probes probes) {
  int placements = is_placed(refiner->warp) ? refiner->shape.placements.count : 1;
  for (int first = 0, count; first < probes.count; first += count) {
    int sample_count = 0;
    for (count = 0; first + count < probes.count && sample_count < BATCH_SIZE; count++)
      sample_count += probes.items[first + count].sample_count;
    Arena *scratch = arena_create_child(refiner->bisection.arena);
    Primitive samples =
        sample_vertices(refiner, scratch, probes.items + first, count, sample_count);
    for (int i = 0; i < placements; i++) {
      Arena *own = arena_create_child(scratch);
      measure_placed(refiner, own, &samples, &refiner->shape.placements.items[i],
                     probes.items + first, count);
      arena_destroy(own);
    }
    arena_destroy(scratch);
  }
}

// Rounds

static double area_of(const Refiner *refiner, int triangle) {
  Vec3 a = corner_of(refiner, triangle, 0)->position;
  Vec3 b = corner_of(refiner, triangle, 1)->position;
  Vec3 c = corner_of(refiner, triangle, 2)->position;
  double area = vec_length(vec_cross(vec_sub(b, a), vec_sub(c, a))) / 2;
  return isfinite(area) ? area : 0;
}

// The whole triangles from `first` on, for each primitive.
static Probes *list_probes(const Refiner *refiner, Arena *arena, int first) {
  Probes *lists = NEW_ARRAY(arena, Probes, refiner->shape.primitives.count);
  for (int t = first; t < refiner->bisection.triangles.count; t++) {
    if (refiner->bisection.triangles.items[t].first_half) continue;
    double scattered = fmin(area_of(refiner, t) * refiner->samples_per_area, SCATTERED_SAMPLES);
    Probes *list = &lists[corner_of(refiner, t, 0)->primitive];
    PUSH(arena, *list, (Probe){t, COUNT_OF(fixed_samples) + (int)scattered});
  }
  return lists;
}

static _Noreturn void fail_as_too_many(const Refiner *refiner) {
  model_fail(
      refiner->model,
      "a tolerance of %g needs more than %d triangles, which is the limit; give a larger one",
      refiner->tolerance, LIMIT_TRIANGLES);
}

// Where the warp is smooth, a triangle ends as at least gap / tolerance pieces. That does not hold
// along a jump, but there many of the triangles are done in each round.
static bool is_hopeless(const Refiner *refiner, const Probes *lists, int most) {
  enum { ENOUGH_TO_JUDGE = 10000 };
  double count = 0, failing = 0, pieces = 0;
  for (int p = 0; p < refiner->shape.primitives.count; p++)
    for (int i = 0; i < lists[p].count; i++) {
      double ratio = lists[p].items[i].gap / refiner->tolerance;
      count++;
      failing += ratio > 1;
      pieces += ratio;
    }
  return count > ENOUGH_TO_JUDGE && failing > 0.9 * count && pieces > most;
}

static void settle(Refiner *refiner, Probe probe, int most) {
  Bisection *bisection = &refiner->bisection;
  if (probe.gap <= refiner->tolerance) return;
  double longest = side_length(bisection, probe.triangle, longest_side(bisection, probe.triangle));
  if (longest > refiner->shortest) {
    if (!bisect(bisection, probe.triangle, most)) fail_as_too_many(refiner);
  } else if (probe.gap > refiner->worst.gap) {
    refiner->worst = probe;
  }
}

// Each round tests the triangles that the last one made.
static void run_rounds(Refiner *refiner) {
  Bisection *bisection = &refiner->bisection;
  int most = bisection->whole_count + (int)(LIMIT_TRIANGLES - refiner->model->size.faces);
  for (int first = 0; first < bisection->triangles.count;) {
    Arena *scratch = arena_create_child(bisection->arena);
    Probes *lists = list_probes(refiner, scratch, first);
    first = bisection->triangles.count;
    for (int p = 0; p < refiner->shape.primitives.count; p++) measure(refiner, lists[p]);
    if (is_hopeless(refiner, lists, most)) fail_as_too_many(refiner);
    for (int p = 0; p < refiner->shape.primitives.count; p++)
      for (int i = 0; i < lists[p].count; i++) settle(refiner, lists[p].items[i], most);
    arena_destroy(scratch);
  }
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

static void refine_mesh(Refiner refiner, Mesh *mesh) {
  Model *model = refiner.model;
  remove_slopes(mesh);
  Arena *scratch = arena_create_child(model->arena);
  refiner.shape = morphed_mesh(scratch, mesh, 0);
  Surface surface = surface_of(scratch, mesh);
  refiner.bisection = bisection_of(&surface);

  double area = 0;
  for (int t = 0; t < surface.triangle_count; t++) area += area_of(&refiner, t);
  double samples = fmax((double)SCATTERED_SAMPLES / (mesh->json ? model->meshes.count : 1),
                        FEWEST_SCATTERED_SAMPLES);
  refiner.samples_per_area = area > 0 ? samples / area : 0;
  // Floats can tell the ends of a side apart only so far.
  refiner.shortest =
      fmax(refiner.tolerance / 2 / largest_scale(mesh, refiner.warp), 1e-6 * surface.reach);
  run_rounds(&refiner);

  if (refiner.worst.gap > 0) {
    Vec3 at = corner_of(&refiner, refiner.worst.triangle, 0)->position;
    model_warn(model,
               "the warp jumps or turns too sharply near (%g, %g, %g) of %s, where the triangles "
               "stay %.2g from it",
               at.x, at.y, at.z, mesh_name(model, mesh), refiner.worst.gap);
  }
  apply_bisection(model, mesh, &refiner.bisection);
  arena_destroy(scratch);
}

void refine_model(Model *model, const MeshWarp *warp, double tolerance, Moments moments) {
  assert(tolerance > 0 && moments.count > 0);
  Meshes bodies = list_bodies(model);
  for (int m = 0; m < bodies.count; m++)
    refine_mesh((Refiner){model, warp, tolerance, moments}, &bodies.items[m]);
}
