#include "mesh/flat.h"

#include "mesh/blend.h"
#include "mesh/numbering.h"

// `moves` are a morph target's, or null.
static Vec3 face_normal(const Primitive *primitive, const float *positions, const float *moves,
                        int triangle) {
  Vec3 corners[3];
  for (int i = 0; i < 3; i++) {
    int vertex = primitive->indices[3 * triangle + i];
    corners[i] = vec_at(positions, 3, vertex);
    if (moves) corners[i] = vec_add(corners[i], vec_at(moves, 3, vertex));
  }
  Vec3 across = vec_cross(vec_sub(corners[1], corners[0]), vec_sub(corners[2], corners[0]));
  return vec_unit(across, (Vec3){0, 0, 0});
}

// A vertex keeps its number in its first plane. Gives each vertex's first triangle, or -1.
static const int *split_by_planes(Model *model, Arena *scratch, Primitive *primitive,
                                  bool may_morph) {
  const double steps = 1e5; // in a unit normal, within which planes are one
  const float *positions = find_attribute(primitive, "POSITION")->values;
  int old_count = primitive->vertex_count, corner_count = 3 * primitive->face_count;
  int *indices = arena_copy(model->arena, primitive->indices, sizeof(int) * corner_count);
  int *plane_of = NEW_ARRAY(scratch, int, old_count);
  int *triangle_of = NEW_ARRAY(scratch, int, old_count + corner_count);
  for (int v = 0; v < old_count + corner_count; v++) triangle_of[v] = -1;
  Numbering planes = numbering_in(scratch, 0), copies = numbering_in(scratch, 0);
  for (int t = 0; t < primitive->face_count; t++) {
    Vec3 n = vec_scale(face_normal(primitive, positions, NULL, t), steps);
    if (!vec_has_direction(n) && !may_morph) continue;
    Triple rounded = {(int)lrint(n.x), (int)lrint(n.y), (int)lrint(n.z)};
    int plane = may_morph ? t : number_of(&planes, rounded);
    for (int *corner = indices + 3 * t; corner < indices + 3 * t + 3; corner++) {
      if (triangle_of[*corner] < 0) plane_of[*corner] = plane;
      if (plane_of[*corner] != plane)
        *corner = old_count + number_of(&copies, (Triple){*corner, plane});
      if (triangle_of[*corner] < 0) triangle_of[*corner] = t;
    }
  }
  int more = copies.keys.count;
  if (!more) return triangle_of;
  model_grow(model, (Size){.numbers = more * numbers_per_vertex(primitive), .vertices = more});
  int *picks = NEW_ARRAY(scratch, int, old_count + more);
  for (int v = 0; v < old_count; v++) picks[v] = v;
  for (int i = 0; i < more; i++) picks[old_count + i] = copies.keys.items[i].a;
  pick_vertices(model->arena, primitive, picks, old_count + more);
  primitive->indices = indices;
  primitive->has_new_indices = true;
  return triangle_of;
}

void make_flat_normals(Model *model, Primitive *primitive, bool may_morph) {
  Arena *scratch = arena_create_child(model->arena);
  remove_attributes(primitive, "TANGENT");
  remove_attributes(primitive, "NORMAL");
  const int *triangle_of = split_by_planes(model, scratch, primitive, may_morph);
  const float *positions = find_attribute(primitive, "POSITION")->values;
  int count = primitive->attributes.count;
  float *normals = new_attribute(model->arena, primitive, "NORMAL", 3);
  for (int v = 0; v < primitive->vertex_count; v++) {
    Vec3 normal = {0, 0, 0};
    if (triangle_of[v] >= 0) normal = face_normal(primitive, positions, NULL, triangle_of[v]);
    vec_store(normals, 3, v, vec_unit(normal, (Vec3){0, 0, 1}));
  }
  for (int i = 0; i < count; i++) {
    Attribute moves = primitive->attributes.items[i];
    if (!moves.target || !equal(moves.name, "POSITION")) continue;
    model_grow(model, (Size){.numbers = 3 * primitive->vertex_count});
    float *turns = new_in_target(model->arena, primitive, "NORMAL", moves.target);
    for (int v = 0; v < primitive->vertex_count; v++) {
      if (triangle_of[v] < 0) continue;
      Vec3 base = vec_at(normals, 3, v);
      Vec3 morphed = face_normal(primitive, positions, moves.values, triangle_of[v]);
      vec_store(turns, 3, v, vec_sub(vec_unit(morphed, base), base));
    }
  }
  arena_destroy(scratch);
}
