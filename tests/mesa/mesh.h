// The vertices that warps are tried on.
#pragma once
#include "vectors.h"

typedef struct {
  Vec3 position, normal, tangent;
  Vec3 uv, color; // uv.z is not used, and the colour's alpha is 1
  double stiffness;
} Vertex;

typedef struct {
  Vertex *vertices;
  int count;
  double size; // half the width of the box around it
} Mesh;

// Tangents point any way, since engines also carry the directions of strokes with them.
// A grid of `side` points each way, which has the origin, the axes and the faces of the box, where
// formulas trip; then `scattered` random points. Normals are random, or along or near an axis.
Mesh box_mesh(int side, int scattered, double size);
// 125 grid points at multiples of 0.5, and 175 scattered ones.
Mesh usual_mesh(void);
