#include "mesh/damage.h"

#include "mesh/surface.h"

typedef struct {
  Vec3 middle;
  double radius;
} Ball;

struct Inspection {
  Arena *arena;
  int side; // that the triangles face: 1 for out, -1 for in, and 0 if it has no inside
  bool can_tear;
  Surface surface;
  const float *normals;
  double least_gap; // that is more than rounding
};

static Ball ball_around(const Mesh *mesh) {
  Vec3 low = {INFINITY, INFINITY, INFINITY}, high = vec_scale(low, -1);
  for (int p = 0; p < mesh->primitives.count; p++) {
    const Primitive *primitive = &mesh->primitives.items[p];
    const Attribute *position = find_attribute(primitive, "POSITION");
    for (int v = 0; v < primitive->vertex_count; v++) {
      Vec3 at = vec_at(position->values, 3, v);
      low = vec_least(low, at);
      high = vec_greatest(high, at);
    }
  }
  return (Ball){vec_scale(vec_add(low, high), 0.5), vec_length(vec_sub(high, low)) / 2};
}

// The sign of the volume. With holes that depends on where it is measured from, so it counts only
// if it is the same from anywhere within the mesh's ball.
static int side_faced(const Mesh *mesh) {
  Ball ball = ball_around(mesh);
  Vec3 opening = {0, 0, 0};
  double volume = 0;
  for (int p = 0; p < mesh->primitives.count; p++) {
    const Primitive *primitive = &mesh->primitives.items[p];
    const Attribute *position = find_attribute(primitive, "POSITION");
    for (int c = 0; c < 3 * triangle_count(primitive); c += 3) {
      Vec3 a = vec_at(position->values, 3, primitive->indices[c]);
      Vec3 across = vec_cross(vec_sub(vec_at(position->values, 3, primitive->indices[c + 1]), a),
                              vec_sub(vec_at(position->values, 3, primitive->indices[c + 2]), a));
      volume += vec_dot(vec_sub(a, ball.middle), across);
      opening = vec_add(opening, across);
    }
  }
  double doubt = ball.radius * (vec_length(opening) + 1e-5 * ball.radius * ball.radius);
  return (volume > doubt) - (volume < -doubt);
}

Inspection *start_inspection(Arena *arena, const Mesh *before, bool can_tear) {
  Inspection *inspection = NEW(arena, Inspection);
  *inspection = (Inspection){arena, side_faced(before), can_tear};
  if (!can_tear) return inspection;
  inspection->surface = surface_of(arena, before);
  inspection->normals = surface_values(&inspection->surface, "NORMAL", 3);
  inspection->least_gap = 1e-3 * ball_around(before).radius + 1e-5 * inspection->surface.reach;
  return inspection;
}

static void find_tears(const Inspection *inspection, const Mesh *after, Damage *damage) {
  Surface surface = inspection->surface;
  surface.arena = arena_create_child(inspection->arena);
  surface.mesh = after;
  const float *moved = surface_values(&surface, "POSITION", 3);
  for (int c = 0; c < 3 * surface.triangle_count; c++) {
    int v = surface.corners[c], first = surface.place[v];
    if (v == first) continue;
    double gap = vec_length(vec_sub(vec_at(moved, 3, v), vec_at(moved, 3, first)));
    if (gap <= inspection->least_gap) continue;
    Vec3 turn = vec_sub(vec_at(inspection->normals, 3, v), vec_at(inspection->normals, 3, first));
    damage->is_at_hard_edge |= vec_length(turn) > 1e-3;
    if (gap <= damage->gap) continue;
    damage->gap = gap;
    damage->torn_at = vec_at(surface.positions, 3, v);
    damage->torn.json = after->json;
  }
  arena_destroy(surface.arena);
}

void inspect(const Inspection *inspection, const Mesh *after, Damage *damage) {
  if (inspection->can_tear) find_tears(inspection, after, damage);
  if (!inspection->side || side_faced(after) != -inspection->side) return;
  damage->is_inverted = true;
  damage->inverted.json = after->json;
}

void report_damage(const Model *model, const Damage *damage) {
  if (damage->gap > 0) {
    Vec3 at = damage->torn_at;
    model_warn(model, "the warp tears %s open, by %.2g at (%g, %g, %g)",
               mesh_name(model, &damage->torn), damage->gap, at.x, at.y, at.z);
    note(model->context, NOWHERE, "%s",
         damage->is_at_hard_edge
             ? "the faces at a hard edge have different normals; add --weld to give them one"
             : "the two sides of a seam differ in uv or another attribute that the warp reads, "
               "which --weld does not join");
  }
  if (damage->is_inverted) {
    model_warn(model, "the warp turns %s inside out", mesh_name(model, &damage->inverted));
    note(model->context, NOWHERE,
         "it mirrors the surface or pushes it through itself, so the faces and normals point in");
  }
}
