#include "mesh/bake.h"

#include <string.h>

#include "mesh/damage.h"
#include "mesh/space.h"

static const char *const moved_attributes[] = {"POSITION", "NORMAL", "TANGENT"};

typedef struct {
  Model *model;
  const MeshWarp *warp;
  Frames frames;
  Damage damage;
  bool is_inspected_whole; // for tears, so that no mesh need be by itself
  double stray; // the furthest that a vertex is from the warp, half way between two frames
} Baker;

// Where the warp collapses the surface it gives no direction, and the old one stands in.
static void move_primitive(Arena *arena, Primitive *primitive, const MeshWarp *warp,
                           const Placement *placement, double seconds) {
  Primitive old = copy_primitive(arena, primitive);
  const float *old_normals = find_attribute(&old, "NORMAL")->values;
  const Attribute *old_tangent = find_attribute(&old, "TANGENT");
  Batch batch = {&old, placement->to_world, seconds};
  batch.positions = new_attribute(arena, primitive, "POSITION", 3);
  batch.normals = new_attribute(arena, primitive, "NORMAL", 3);
  if (old_tangent) batch.tangents = NEW_ARRAY(arena, float, 3 * old.vertex_count);
  warp->move(warp->user, &batch);

  float *tangents = old_tangent ? new_attribute(arena, primitive, "TANGENT", 4) : NULL;
  for (int v = 0; v < old.vertex_count; v++) {
    Vec3 normal = vec_unit(vec_at(batch.normals, 3, v), vec_at(old_normals, 3, v));
    vec_store(batch.normals, 3, v, normal);
    if (!tangents) continue;
    Vec3 tangent = vec_unit(vec_at(batch.tangents, 3, v), vec_at(old_tangent->values, 4, v));
    vec_store(tangents, 4, v, vec_tangent(tangent, normal));
    tangents[4 * v + 3] = old_tangent->values[4 * v + 3];
  }
}

static void check_positions(const Model *model, const Mesh *mesh, const Primitive *before,
                            const Primitive *after) {
  const float *positions = find_attribute(after, "POSITION")->values;
  for (int v = 0; v < after->vertex_count; v++) {
    // Half of the largest float, so that a morph target's difference is finite too.
    if (vec_length(vec_at(positions, 3, v)) < 1.7e38) continue;
    Vec3 at = vec_at(find_attribute(before, "POSITION")->values, 3, v);
    model_fail(model, "the warp gives no finite position for the vertex at (%g, %g, %g) of %s",
               at.x, at.y, at.z, mesh_name(model, mesh));
  }
}

// The base shape, or one morph target's, with the slopes that the warp reads.
static Mesh fitted_shape(const Baker *baker, Arena *arena, const Mesh *mesh, int target) {
  Mesh shape = morphed_mesh(arena, mesh, target);
  fit_mesh_slopes(arena, &shape, baker->warp->sloped);
  return shape;
}

// The result is in model space.
static Mesh warped_shape(const Baker *baker, Arena *arena, const Mesh *fitted, double seconds) {
  const MeshWarp *warp = baker->warp;
  const Placement *placement = &fitted->placements.items[0];
  Mesh shape = copy_mesh(arena, fitted);
  for (int p = 0; p < shape.primitives.count; p++) {
    Primitive *primitive = &shape.primitives.items[p];
    if (!primitive->vertex_count) continue;
    enter_warp_space(arena, primitive, warp, placement);
    move_primitive(arena, primitive, warp, placement, seconds);
    if (warp->is_in_world_space && !transform_is_identity(&placement->to_world)) {
      Transform back = way_back(baker->model, fitted, &placement->to_world);
      transform_primitive(arena, primitive, &back);
    }
    check_positions(baker->model, fitted, &fitted->primitives.items[p], primitive);
  }
  return shape;
}

static void store_base(Arena *arena, Primitive *primitive, const Primitive *warped) {
  for (int i = 0; i < COUNT_OF(moved_attributes); i++) {
    Attribute *attribute = find_attribute(primitive, moved_attributes[i]);
    if (!attribute) continue;
    size_t size = sizeof(float) * primitive->vertex_count * attribute->width;
    memcpy(renew_attribute(arena, primitive, attribute),
           find_attribute(warped, attribute->name)->values, size);
  }
}

// Where a vertex is decides how the warp turns its normal, so a target that only moved it now turns
// it too.
static void store_target(Model *model, Primitive *primitive, int target, const Primitive *base,
                         const Primitive *warped) {
  for (int i = 0; i < COUNT_OF(moved_attributes); i++) {
    const char *name = moved_attributes[i];
    if (!find_attribute(primitive, name)) continue;
    if (!find_in_target(primitive, name, target))
      model_grow(model, (Size){.numbers = 3 * primitive->vertex_count});
    const Attribute *from = find_attribute(base, name), *to = find_attribute(warped, name);
    float *values = new_in_target(model->arena, primitive, name, target);
    for (int v = 0; v < primitive->vertex_count; v++)
      vec_store(values, 3, v,
                vec_sub(vec_at(to->values, to->width, v), vec_at(from->values, from->width, v)));
  }
}

static void store_targets(Model *model, Mesh *mesh, int target, const Mesh *base,
                          const Mesh *warped) {
  for (int p = 0; p < mesh->primitives.count; p++)
    store_target(model, &mesh->primitives.items[p], target, &base->primitives.items[p],
                 &warped->primitives.items[p]);
}

// Frames

static void check_room_for_frames(const Baker *baker) {
  Model trial = *baker->model;
  for (int m = 0; m < trial.meshes.count; m++)
    for (int p = 0; p < trial.meshes.items[m].primitives.count; p++) {
      const Primitive *primitive = &trial.meshes.items[m].primitives.items[p];
      int more = 0;
      for (int i = 0; i < COUNT_OF(moved_attributes); i++)
        if (find_attribute(primitive, moved_attributes[i])) more += baker->frames.count;
      if (primitive->attributes.count + more > LIMIT_ATTRIBUTES)
        model_fail(&trial, "with its frames a primitive has over %d attributes, which is the limit",
                   LIMIT_ATTRIBUTES);
      trial.size.numbers += 3LL * more * primitive->vertex_count;
    }
  if (trial.size.numbers > LIMIT_NUMBERS)
    model_fail(&trial, "%d frames of %lld vertices are over %d numbers, which is the limit",
               baker->frames.count, (long long)trial.size.vertices, LIMIT_NUMBERS);
}

static const float *positions_of(const Mesh *mesh, int primitive) {
  return find_attribute(&mesh->primitives.items[primitive], "POSITION")->values;
}

static void measure_stray(Baker *baker, const Mesh *before, const Mesh *between,
                          const Mesh *after) {
  const Placement *placement = &between->placements.items[0];
  for (int p = 0; p < between->primitives.count; p++) {
    int count = between->primitives.items[p].vertex_count;
    if (!count) continue;
    const float *from = positions_of(before, p), *to = positions_of(after, p);
    const float *wanted = positions_of(between, p);
    for (int v = 0; v < count; v++) {
      Vec3 played = vec_scale(vec_add(vec_at(from, 3, v), vec_at(to, 3, v)), 0.5);
      Vec3 gap = vec_sub(played, vec_at(wanted, 3, v));
      if (baker->warp->is_in_world_space) gap = transform_vector(&placement->to_world, gap);
      baker->stray = fmax(baker->stray, vec_length(gap));
    }
  }
}

static void bake_frames(Baker *baker, Arena *scratch, Mesh *mesh, const Mesh *fitted,
                        const Mesh *base, Inspection *inspection) {
  double step = baker->frames.seconds / baker->frames.count;
  Mesh last = *base;
  Arena *last_arena = arena_create_child(scratch);
  for (int frame = 1; frame <= baker->frames.count; frame++) {
    Arena *own = arena_create_child(scratch);
    Mesh warped = warped_shape(baker, own, fitted, frame * step);
    inspect(inspection, &warped, &baker->damage);
    store_targets(baker->model, mesh, ++mesh->target_count, base, &warped);
    if (baker->frames.tolerance > 0) {
      Mesh between = warped_shape(baker, last_arena, fitted, (frame - 0.5) * step);
      measure_stray(baker, &last, &between, &warped);
    }
    arena_destroy(last_arena);
    last = warped;
    last_arena = own;
  }
}

// A player goes straight from one frame to the next, so the error falls with their number squared.
static void report_stray(const Baker *baker) {
  Frames frames = baker->frames;
  if (baker->stray <= frames.tolerance) return;
  model_warn(baker->model,
             "between frames the vertices stray %.2g from the warp; a tolerance of %g takes about "
             "%.0f frames",
             baker->stray, frames.tolerance,
             ceil(1.05 * frames.count * sqrt(baker->stray / frames.tolerance)));
}

static void bake_mesh(Baker *baker, Mesh *mesh) {
  Model *model = baker->model;
  remove_slopes(mesh);
  Arena *scratch = arena_create_child(model->arena);
  Mesh fitted = fitted_shape(baker, scratch, mesh, 0);
  Mesh base = warped_shape(baker, scratch, &fitted, 0);
  Inspection *inspection =
      start_inspection(scratch, &fitted, baker->warp->can_tear && !baker->is_inspected_whole);
  inspect(inspection, &base, &baker->damage);
  for (int target = 1; target <= mesh->target_count; target++) {
    Arena *own = arena_create_child(scratch);
    Mesh morphed = fitted_shape(baker, own, mesh, target);
    Mesh warped = warped_shape(baker, own, &morphed, 0);
    store_targets(model, mesh, target, &base, &warped);
    arena_destroy(own);
  }
  if (baker->frames.count) bake_frames(baker, scratch, mesh, &fitted, &base, inspection);
  for (int p = 0; p < mesh->primitives.count; p++)
    store_base(model->arena, &mesh->primitives.items[p], &base.primitives.items[p]);
  arena_destroy(scratch);
}

// A closed model may be made of meshes that are each open.
static void inspect_scene(Baker *baker, Arena *arena, const Mesh *before) {
  const Inspection *inspection = start_inspection(arena, before, baker->warp->can_tear);
  for (int from_end = 0; from_end <= baker->frames.count; from_end++) {
    Arena *scratch = arena_create_child(arena);
    Mesh after = scene_shape(scratch, baker->model, from_end);
    inspect(inspection, &after, &baker->damage);
    arena_destroy(scratch);
  }
}

static double vertices_to_move(const Baker *baker) {
  int frame_shapes = baker->frames.count * (baker->frames.tolerance > 0 ? 2 : 1);
  double count = 0;
  for (int m = 0; m < baker->model->meshes.count; m++) {
    const Mesh *mesh = &baker->model->meshes.items[m];
    for (int p = 0; p < mesh->primitives.count; p++)
      count += (1.0 + mesh->target_count + frame_shapes) * mesh->primitives.items[p].vertex_count;
  }
  return count;
}

void bake_model(Model *model, const MeshWarp *warp, Frames frames) {
  Baker baker = {model, warp, frames};
  check_room_for_frames(&baker);
  model->progress.now = (WarpcProgress){.total = vertices_to_move(&baker)};
  Arena *scratch = arena_create_child(model->arena);
  Mesh before = scene_shape(scratch, model, 0);
  baker.is_inspected_whole = before.primitives.count > 0;
  for (int m = 0; m < model->meshes.count; m++) bake_mesh(&baker, &model->meshes.items[m]);
  if (baker.is_inspected_whole) inspect_scene(&baker, scratch, &before);
  arena_destroy(scratch);
  report_damage(model, &baker.damage);
  report_stray(&baker);
}
