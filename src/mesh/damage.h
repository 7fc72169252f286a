// What a warp can do to a model that its author seldom means: tear it, or turn it inside out.
#pragma once
#include "mesh/model.h"

// The worst of each, over all that was inspected. Start with all zeros.
typedef struct {
  double gap; // of the widest tear
  Vec3 torn_at;
  Mesh torn, inverted; // for their names
  bool is_at_hard_edge, is_inverted;
} Damage;

typedef struct Inspection Inspection;

// Neither mesh has morph targets, and they have the same vertices and triangles.
Inspection *start_inspection(Arena *arena, const Mesh *before, bool can_tear);
void inspect(const Inspection *inspection, const Mesh *after, Damage *damage);
void report_damage(const Model *model, const Damage *damage);
