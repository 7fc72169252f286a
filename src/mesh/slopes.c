#include "mesh/slopes.h"

#include <string.h>

#include "mesh/fit.h"

static bool is_normal(Sloped sloped) { return equal(sloped.attribute, "NORMAL"); }

int slope_attribute_count(SlopedList list) {
  int floats = 3;
  for (int i = 0; i < list.count; i++) floats += is_normal(list.items[i]) ? 4 : 2;
  return list.count || list.needs_spacing ? (floats + 3) / 4 : 0;
}

static const float *unit_normals(const Surface *surface) {
  const float *given = surface_values(surface, "NORMAL", 3);
  float *normals = NEW_ARRAY(surface->arena, float, 3 * surface->vertex_count);
  for (int v = 0; v < surface->vertex_count; v++)
    vec_store(normals, 3, v, vec_unit(vec_at(given, 3, v), (Vec3){0, 0, 1}));
  return normals;
}

static int widest(const Mesh *mesh, Sloped sloped) {
  int width = sloped.component + 1;
  for (int p = 0; p < mesh->primitives.count; p++) {
    const Attribute *attribute = find_attribute(&mesh->primitives.items[p], sloped.attribute);
    if (attribute && attribute->width > width) width = attribute->width;
  }
  return width;
}

// The normal is fitted as three scalars.
static void list_columns(Fit *fit, SlopedList list, const float *normals) {
  Arena *arena = fit->surface.arena;
  for (int i = 0; i < list.count; i++) {
    Sloped sloped = list.items[i];
    if (is_normal(sloped)) {
      for (int axis = 0; axis < 3; axis++) PUSH(arena, fit->columns, (Column){normals, 3, axis, 0});
      continue;
    }
    int width = widest(fit->surface.mesh, sloped);
    const float *values = surface_values(&fit->surface, sloped.attribute, width);
    PUSH(arena, fit->columns, (Column){values, width, sloped.component, width});
  }
}

// A site's normals may differ a little, and T must be perpendicular to the vertex's own.
static void pack_vertex(const Fit *fit, const bool *are_normals, int count, Vec3 normal, int vertex,
                        float *packed) {
  const Frame *frame = &fit->frames[fit->site[vertex]];
  Vec3 tangent = vec_tangent(vec_at(frame->tangent, 3, 0), normal);
  Vec3 bitangent = vec_cross(normal, tangent);
  vec_store(packed, 3, 0, vec_scale(tangent, frame->spacing));
  packed += 3;
  const float *slopes = sums_of(fit, vertex) + SUM_COLUMNS;
  for (int i = 0; i < count; i++) {
    for (int step = 0; step < 2; step++) {
      if (!are_normals[i]) {
        *packed++ = slopes[step];
        continue;
      }
      Vec3 change = {slopes[step], slopes[2 + step], slopes[4 + step]};
      *packed++ = (float)vec_dot(change, tangent);
      *packed++ = (float)vec_dot(change, bitangent);
    }
    slopes += are_normals[i] ? 6 : 2;
  }
}

static void pack_primitive(Arena *arena, const Fit *fit, SlopedList list, const float *normals,
                           Primitive *primitive, int first) {
  Arena *scratch = fit->surface.arena;
  int count = slope_attribute_count(list);
  float **attributes = NEW_ARRAY(scratch, float *, count);
  for (int i = 0; i < count; i++)
    attributes[i] = new_attribute(arena, primitive, format(arena, "_SLOPES%d", i), 4);
  bool *are_normals = NEW_ARRAY(scratch, bool, list.count);
  for (int i = 0; i < list.count; i++) are_normals[i] = is_normal(list.items[i]);
  float *packed = NEW_ARRAY(scratch, float, 4 * count);
  for (int v = 0; v < primitive->vertex_count; v++) {
    pack_vertex(fit, are_normals, list.count, vec_at(normals, 3, first + v), first + v, packed);
    for (int i = 0; i < count; i++) memcpy(attributes[i] + 4 * v, packed + 4 * i, sizeof(float[4]));
  }
}

void remove_slopes(Mesh *mesh) {
  for (int p = 0; p < mesh->primitives.count; p++)
    remove_attributes(&mesh->primitives.items[p], "_SLOPES");
}

void fit_mesh_slopes(Arena *arena, Mesh *mesh, SlopedList list) {
  remove_slopes(mesh);
  if (!slope_attribute_count(list)) return;
  Arena *scratch = arena_create_child(arena);
  Fit fit = {surface_of(scratch, mesh)};
  const Surface *surface = &fit.surface;
  const float *normals = unit_normals(surface);
  list_columns(&fit, list, normals);
  find_sites(&fit, normals);
  find_frames(&fit, normals);
  solve_slopes(&fit);
  for (int p = 0; p < mesh->primitives.count; p++) {
    Primitive *primitive = &mesh->primitives.items[p];
    if (primitive->vertex_count)
      pack_primitive(arena, &fit, list, normals, primitive, surface->first_vertex[p]);
  }
  arena_destroy(scratch);
}

void fit_slopes(Model *model, SlopedList list) {
  model_grow(model, (Size){.numbers = model->size.vertices * 4 * slope_attribute_count(list)});
  for (int m = 0; m < model->meshes.count; m++)
    fit_mesh_slopes(model->arena, &model->meshes.items[m], list);
}
