// Rounds of splitting make the triangles follow what their samples show. Then searches look for
// what those missed, and each find starts the rounds again.
#include "mesh/refine.h"

#include <assert.h>
#include <limits.h>

#include "mesh/refiner.h"
#include "mesh/space.h"

enum {
  FEWEST_SCATTERED_SAMPLES = 1000, // for one mesh
  MOST_SEARCHED_SAMPLES = 4 << 20, // at once
};

// Gives whether there were any.
static bool refine_at(Refiner *refiner, Finds finds) {
  for (int i = 0; i < finds.count; i++) {
    add_suspect(refiner, finds.items[i]);
    mark_stale(refiner, finds.items[i].triangle);
  }
  run_rounds(refiner);
  return finds.count > 0;
}

static Numbers list_passing(Refiner *refiner, Arena *arena, bool takes_searched) {
  Numbers triangles = {0};
  for (int t = 0; t < refiner->records.count; t++) {
    Record *record = &refiner->records.items[t];
    if (fails(refiner, t) || (record->is_searched && !takes_searched) || record->is_seam) continue;
    if (!takes_searched) record->is_searched = true;
    PUSH(arena, triangles, t);
  }
  return triangles;
}

static void follow_bounds(Refiner *refiner) {
  for (bool has_found = true; has_found;) {
    Arena *scratch = arena_create_child(refiner->mesh.arena);
    Numbers triangles = list_passing(refiner, scratch, false);
    Numbers unfinished = {0};
    double least_side = refiner->least_side;
    Finds finds = search_by_bounds(&refiner->gauge, scratch, triangles, least_side, &unfinished);
    for (int i = 0; finds.count && i < unfinished.count; i++)
      refiner->records.items[unfinished.items[i]].is_searched = false;
    has_found = refine_at(refiner, finds);
    arena_destroy(scratch);
  }
}

// Where the scattered samples met one small feature, they may have missed its like. So there are
// more and more, until they find nothing. An image gets some for each texel from the start.
static void scatter_more(Refiner *refiner, bool has_met_feature, double samples, double area) {
  enum { MOST_TRIES = 8, GROWTH = 4 };
  const MeshWarp *warp = refiner->gauge.warp;
  double texels = warp->count_texels ? warp->count_texels(warp->user) : 0;
  double share = samples / SCATTERED_SAMPLES; // of the model, that this mesh is
  bool has_found = area > 0 && (has_met_feature || texels > 0);
  samples = fmax(samples, share * texels / 2);
  for (int try = 0; has_found && try < MOST_TRIES; try++) {
    samples = fmin(GROWTH * samples, share * MOST_SEARCHED_SAMPLES);
    Arena *scratch = arena_create_child(refiner->mesh.arena);
    Numbers triangles = list_passing(refiner, scratch, true);
    has_found =
        refine_at(refiner, search_by_samples(&refiner->gauge, scratch, triangles, samples / area));
    arena_destroy(scratch);
  }
}

// The foot of a steep slope can look like a jump. But as the triangles there shrink, fewer of them
// fail, where along a jump more do.
static void close_in_on_jumps(Refiner *refiner) {
  enum { FEW = 100 }; // which show nothing by their number
  for (int before = INT_MAX;; refiner->short_side /= 2) {
    run_rounds(refiner);
    int count = 0;
    for (int t = 0; t < refiner->records.count; t++)
      count += refiner->records.items[t].is_at_jump && fails(refiner, t);
    if (!count || (count >= before && count > FEW) || refiner->short_side < refiner->least_side)
      return;
    before = count;
    for (int t = 0; t < refiner->records.count; t++)
      if (refiner->records.items[t].is_at_jump && fails(refiner, t)) mark_stale(refiner, t);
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
    area += triangle_area(&refiner.mesh, t);
    PUSH(scratch, refiner.records, (Record){.is_seam = has_no_area(&refiner, t)});
    mark_stale(&refiner, t);
  }
  refiner.samples_per_area = area > 0 ? samples / area : 0;
  refiner.short_side = refiner.tolerance / largest_scale(body, refiner.gauge.warp);
  refiner.least_side = refiner.short_side / 128;
  run_rounds(&refiner);
  bool has_met_feature = refiner.suspects.count > 0;
  follow_bounds(&refiner);
  scatter_more(&refiner, has_met_feature, samples, area);
  follow_bounds(&refiner);
  close_in_on_jumps(&refiner);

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
