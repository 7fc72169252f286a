// A warp as meshes see it: a function that moves vertices.
#pragma once
#include "mesh/slopes.h"

typedef struct {
  // Read them with find_attribute. POSITION and a unit NORMAL are always there, and these and
  // TANGENT are in the warp's space. Where normals are asked for, so are the warp's _SLOPESn,
  // which stay in model space.
  const Primitive *vertices;
  Transform model_matrix;
  double seconds;
  // To be filled in, three floats a vertex. The last two are null when they are not wanted.
  float *positions, *normals, *tangents;
} Batch;

// A triangle within one of the mesh's, whose three corners are vertices of a batch.
typedef struct {
  int first_vertex;
  Vec3 corners[3]; // as shares of those
} Cell;

typedef struct {
  void (*move)(void *user, const Batch *batch);
  // Gives, for each cell and axis, how much wider the bounds of the move are over the cell than at
  // its middle. It fills in nothing of the batch, and is null for a warp with no bounds.
  void (*spread)(void *user, const Batch *batch, const Cell *cells, int count, Vec3 *spreads);
  void *user;
  bool is_in_world_space, reads_model_matrix;
  bool can_tear; // it reads more of a vertex than its position
  SlopedList sloped;
  double (*count_texels)(void *user); // of its largest image; or null
} MeshWarp;

typedef LIST(double) Moments; // in seconds

// Whether the result depends on where a node puts the mesh.
static inline bool is_placed(const MeshWarp *warp) {
  return warp->is_in_world_space || warp->reads_model_matrix;
}

static inline Vec3 middle_of(const Cell *cell) {
  return vec_scale(vec_add(cell->corners[0], vec_add(cell->corners[1], cell->corners[2])), 1 / 3.0);
}

// Gives a copy of a primitive what a Batch promises of its positions, normals and tangents.
void enter_warp_space(Arena *arena, Primitive *primitive, const MeshWarp *warp,
                      const Placement *placement);
