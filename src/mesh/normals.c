#include "mesh/normals.h"

#include "mesh/blend.h"
#include "mesh/flat.h"
#include "mesh/numbering.h"
#include "mesh/space.h"
#include "mesh/surface.h"

static const double CREASE_COSINE = 0.5, CREASED_SHARE = 0.05;
static const Vec3 UP = {0, 0, 1}, NO_WAY = {0, 0, 0};

static double corner_angle(const Surface *surface, int corner) {
  Vec3 at = corner_position(surface, corner);
  Vec3 a = vec_sub(corner_position(surface, next_corner(corner)), at);
  Vec3 b = vec_sub(corner_position(surface, next_corner(next_corner(corner))), at);
  return atan2(vec_length(vec_cross(a, b)), vec_dot(a, b));
}

static int corner_place(const Surface *surface, int corner) {
  return surface->place[surface->corners[corner]];
}

// Zero for a triangle with no area.
static const Vec3 *face_normals(const Surface *surface) {
  Vec3 *normals = NEW_ARRAY(surface->arena, Vec3, surface->triangle_count);
  for (int t = 0; t < surface->triangle_count; t++)
    if (!is_collapsed(surface, t)) normals[t] = vec_unit(triangle_cross(surface, t), NO_WAY);
  return normals;
}

// Fans: the corners at one place that share a normal

static int root_of(int *parents, int corner) {
  while (parents[corner] != corner) corner = parents[corner] = parents[parents[corner]];
  return corner;
}

// Joins the corners at each place that no crease parts. `latest` gets the last corner at each.
static int *join_smooth_corners(const Surface *surface, const Vec3 *faces, int *latest) {
  enum { MOST_COMPARED = 32 }; // keeps a pole linear
  int *parents = NEW_ARRAY(surface->arena, int, 3 * surface->triangle_count);
  int *earlier = NEW_ARRAY(surface->arena, int, 3 * surface->triangle_count);
  for (int v = 0; v < surface->vertex_count; v++) latest[v] = -1;
  for (int c = 0; c < 3 * surface->triangle_count; c++) {
    parents[c] = c;
    if (!vec_has_direction(faces[c / 3])) continue;
    earlier[c] = latest[corner_place(surface, c)];
    latest[corner_place(surface, c)] = c;
    int other = earlier[c];
    for (int i = 0; other >= 0 && i < MOST_COMPARED; i++, other = earlier[other])
      if (vec_dot(faces[c / 3], faces[other / 3]) > CREASE_COSINE + 1e-4)
        parents[root_of(parents, other)] = c;
  }
  return parents;
}

// For each corner, a number that is the same within its fan.
static int *fans_by_creases(const Surface *surface, const Vec3 *faces) {
  int *latest = NEW_ARRAY(surface->arena, int, surface->vertex_count);
  int *parents = join_smooth_corners(surface, faces, latest);
  int *fans = NEW_ARRAY(surface->arena, int, 3 * surface->triangle_count);
  bool *is_creased = NEW_ARRAY(surface->arena, bool, surface->vertex_count);
  for (int c = 0; c < 3 * surface->triangle_count; c++) {
    int place = corner_place(surface, c);
    if (!vec_has_direction(faces[c / 3])) continue;
    if (root_of(parents, c) == root_of(parents, latest[place])) continue;
    fans[c] = 1 + root_of(parents, c);
    is_creased[place] = true;
  }
  double area = 0, creased_area = 0;
  for (int t = 0; t < surface->triangle_count; t++) {
    double own = vec_length(triangle_cross(surface, t));
    bool touches = false;
    for (int c = 3 * t; c < 3 * t + 3; c++) touches |= is_creased[corner_place(surface, c)];
    area += own;
    if (touches) creased_area += own;
  }
  if (creased_area > CREASED_SHARE * area) return fans;
  return NEW_ARRAY(surface->arena, int, 3 * surface->triangle_count);
}

// Numbers the fans of all places in one run. The first at each place has the place's number.
static int *number_fans(const Surface *surface, const Vec3 *faces, int *count) {
  int *fans = fans_by_creases(surface, faces);
  Numbering others = numbering_in(surface->arena, 0);
  int c = 0;
  for (int p = 0; p < surface->mesh->primitives.count; p++) {
    const Primitive *primitive = &surface->mesh->primitives.items[p];
    for (int i = 0; i < 3 * triangle_count(primitive); i++, c++) {
      Triple key = {corner_place(surface, c), fans[c], 0};
      int group = primitive->smoothing ? primitive->smoothing[i / 3] : 0;
      if (group) key = (Triple){key.a, 0, group};
      fans[c] = key.a;
      if (key.b || key.c) fans[c] = surface->vertex_count + number_of(&others, key);
    }
  }
  *count = surface->vertex_count + others.keys.count;
  return fans;
}

// A fan in which some corner has a normal of its own takes that one.
static const Vec3 *fan_normals(const Surface *surface, const Vec3 *faces, const int *fans,
                               int count) {
  const float *given = surface_values(surface, "NORMAL", 3);
  Vec3 *normals = NEW_ARRAY(surface->arena, Vec3, count);
  for (int c = 0; c < 3 * surface->triangle_count; c++)
    normals[fans[c]] = vec_add(normals[fans[c]], vec_scale(faces[c / 3], corner_angle(surface, c)));
  for (int c = 0; c < 3 * surface->triangle_count; c++) {
    Vec3 normal = vec_at(given, 3, surface->corners[c]);
    if (vec_has_direction(normal)) normals[fans[c]] = normal;
  }
  return normals;
}

// Mending

static bool lacks_normal(const Attribute *normal, int vertex) {
  return !normal || !vec_has_direction(vec_at(normal->values, 3, vertex));
}

static bool lacks_normals(const Primitive *primitive) {
  const Attribute *normal = find_attribute(primitive, "NORMAL");
  if (!normal) return triangle_count(primitive) > 0;
  for (int v = 0; v < primitive->vertex_count; v++)
    if (lacks_normal(normal, v)) return true;
  return false;
}

// Copies each vertex that lacks a normal and is in several fans. Gives each vertex's fan, or -1.
static const int *split_by_fans(Model *model, Arena *scratch, Primitive *primitive,
                                const int *fans) {
  const Attribute *normal = find_attribute(primitive, "NORMAL");
  int old_count = primitive->vertex_count, corner_count = 3 * triangle_count(primitive);
  int *fan_of = NEW_ARRAY(scratch, int, old_count + corner_count);
  int *indices = arena_copy(scratch, primitive->indices, sizeof(int) * corner_count);
  Numbering copies = numbering_in(scratch, 0);
  for (int v = 0; v < old_count; v++) fan_of[v] = -1;
  for (int c = 0; c < corner_count; c++) {
    int v = indices[c];
    if (!lacks_normal(normal, v)) continue;
    if (fan_of[v] >= 0 && fan_of[v] != fans[c])
      indices[c] = old_count + number_of(&copies, (Triple){v, fans[c]});
    fan_of[indices[c]] = fans[c];
  }
  int more = copies.keys.count;
  if (!more) return fan_of;

  model_grow(model, (Size){.vertices = more, .numbers = more * numbers_per_vertex(primitive)});
  int *picks = NEW_ARRAY(scratch, int, old_count + more);
  for (int v = 0; v < old_count; v++) picks[v] = v;
  for (int i = 0; i < more; i++) picks[old_count + i] = copies.keys.items[i].a;
  pick_vertices(model->arena, primitive, picks, old_count + more);
  primitive->indices = arena_copy(model->arena, indices, sizeof(int) * corner_count);
  primitive->has_new_indices = true;
  return fan_of;
}

static void fill_normals(Model *model, Arena *scratch, Primitive *primitive, const int *fans,
                         const Vec3 *made) {
  const int *fan_of = split_by_fans(model, scratch, primitive, fans);
  const Attribute *normal = find_attribute(primitive, "NORMAL");
  const float *old = normal ? normal->values : NULL;
  float *values = new_attribute(model->arena, primitive, "NORMAL", 3);
  for (int v = 0; v < primitive->vertex_count; v++) {
    Vec3 way = old ? vec_at(old, 3, v) : NO_WAY;
    if (fan_of[v] >= 0) way = made[fan_of[v]];
    vec_store(values, 3, v, vec_unit(way, UP));
  }
}

static void make_normals(Model *model, Mesh *mesh) {
  Arena *scratch = arena_create_child(model->arena);
  Surface surface = surface_of(scratch, mesh);
  const Vec3 *faces = face_normals(&surface);
  int fan_count = 0;
  const int *fans = number_fans(&surface, faces, &fan_count);
  const Vec3 *made = fan_normals(&surface, faces, fans, fan_count);
  for (int p = 0; p < mesh->primitives.count; p++) {
    Primitive *primitive = &mesh->primitives.items[p];
    if (lacks_normals(primitive)) fill_normals(model, scratch, primitive, fans, made);
    fans += 3 * triangle_count(primitive);
  }
  arena_destroy(scratch);
}

// Quantised directions are a little off by nature, and stay as they are stored.
static bool are_unit(const Model *model, const Primitive *primitive, const Attribute *attribute) {
  const cJSON *accessor = json_list_at(model->lists.accessors, attribute->accessor);
  double slack = cJSON_IsTrue(json_get(accessor, "normalized")) ? 1e-2 : 1e-4;
  for (int v = 0; v < primitive->vertex_count; v++)
    if (fabs(vec_length(vec_at(attribute->values, attribute->width, v)) - 1) > slack) return false;
  return true;
}

static void mend_tangents(Arena *arena, Primitive *primitive) {
  Attribute *tangent = find_attribute(primitive, "TANGENT");
  const Attribute *normal = find_attribute(primitive, "NORMAL");
  if (!tangent || !normal) return;
  const float *old = tangent->values;
  float *values = renew_attribute(arena, primitive, tangent);
  for (int v = 0; v < primitive->vertex_count; v++) {
    Vec3 up = vec_unit(vec_at(normal->values, 3, v), UP);
    vec_store(values, 4, v, vec_tangent(vec_at(old, 4, v), up));
    values[4 * v + 3] = old[4 * v + 3] < 0 ? -1 : 1;
  }
}

static void mend_lengths(const Model *model, Primitive *primitive) {
  Attribute *normal = find_attribute(primitive, "NORMAL");
  if (normal && !are_unit(model, primitive, normal)) {
    const float *old = normal->values;
    float *values = renew_attribute(model->arena, primitive, normal);
    for (int v = 0; v < primitive->vertex_count; v++)
      vec_store(values, 3, v, vec_unit(vec_at(old, 3, v), UP));
  }
  const Attribute *tangent = find_attribute(primitive, "TANGENT");
  if (tangent && !are_unit(model, primitive, tangent)) mend_tangents(model->arena, primitive);
}

void mend_normals(Model *model, Mesh *mesh) {
  bool lacks = false;
  for (int p = 0; p < mesh->primitives.count; p++) {
    Primitive *primitive = &mesh->primitives.items[p];
    if (!model->is_from_obj && !find_attribute(primitive, "NORMAL") && triangle_count(primitive))
      make_flat_normals(model, primitive, mesh->target_count > 0);
    lacks |= lacks_normals(primitive);
  }
  if (lacks) make_normals(model, mesh);
  for (int p = 0; p < mesh->primitives.count; p++) mend_lengths(model, &mesh->primitives.items[p]);
}

// Sharing

// By place. Each corner counts by its angle, so it does not matter how a face was cut up.
static const Vec3 *mean_normals(const Surface *surface, const float *normals) {
  Vec3 *means = NEW_ARRAY(surface->arena, Vec3, surface->vertex_count);
  for (int c = 0; c < 3 * surface->triangle_count; c++) {
    if (is_collapsed(surface, c / 3)) continue; // its angles are those of rounding errors
    Vec3 normal = vec_unit(vec_at(normals, 3, surface->corners[c]), NO_WAY);
    Vec3 *mean = &means[corner_place(surface, c)];
    *mean = vec_add(*mean, vec_scale(normal, corner_angle(surface, c)));
  }
  // The normals of a sheet with two sides cancel, and the first side wins.
  for (int v = 0; v < surface->vertex_count; v++) {
    if (vec_length(means[v]) < 1e-3) means[v] = vec_at(normals, 3, v);
    means[v] = vec_unit(means[v], UP);
  }
  return means;
}

static void share_in_target(Model *model, Mesh *mesh, const Surface *base, const Vec3 *base_means,
                            int target) {
  Surface surface = *base;
  surface.arena = arena_create_child(base->arena);
  Mesh morphed = morphed_mesh(surface.arena, mesh, target);
  surface.mesh = &morphed;
  const Vec3 *means = mean_normals(&surface, surface_values(&surface, "NORMAL", 3));
  for (int p = 0; p < mesh->primitives.count; p++) {
    Primitive *primitive = &mesh->primitives.items[p];
    Attribute *normal = find_in_target(primitive, "NORMAL", target);
    if (!normal) continue;
    float *values = renew_attribute(model->arena, primitive, normal);
    for (int v = 0; v < primitive->vertex_count; v++) {
      int place = surface.place[surface.first_vertex[p] + v];
      vec_store(values, 3, v, vec_sub(means[place], target ? base_means[place] : NO_WAY));
    }
    if (!target) mend_tangents(model->arena, primitive);
  }
  arena_destroy(surface.arena);
}

void share_normals(Model *model) {
  Meshes bodies = list_bodies(model);
  for (int m = 0; m < bodies.count; m++) {
    Mesh *mesh = &bodies.items[m];
    Surface surface = surface_of(arena_create_child(model->arena), mesh);
    const Vec3 *means = mean_normals(&surface, surface_values(&surface, "NORMAL", 3));
    // The base goes last, since the targets are differences from it.
    for (int target = mesh->target_count; target >= 0; target--)
      share_in_target(model, mesh, &surface, means, target);
    arena_destroy(surface.arena);
  }
}
