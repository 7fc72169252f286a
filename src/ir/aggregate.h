// Uniforms made of several parts: structs, blocks, and arrays of samplers. Each leaf is an input of
// its own, and an array of structs is an array for each leaf:
//
//     struct Wave { vec2 direction; float heights[2]; };
//     uniform Wave waves[3];
//
// has the leaves `vec2[3] waves[].direction` and `float[6] waves[].heights[]`. Each sampler is a
// leaf by itself, as in `maps[1]`, since only a constant can pick one.
#pragma once
#include "ir/type.h"
#include "support/source.h"

// One declaration in a shader.
typedef struct {
  const char *name; // null for a block whose members stand alone
  const Type *type; // for a block, a struct with its name and members
  bool is_block;
  Location location;
} Aggregate;

typedef struct {
  int length;
  int stride, byte_stride; // in scalars, and under std140
} Dimension;

typedef struct {
  const Aggregate *aggregate;
  const char *path;
  const char *in_struct; // the uniform, if that is a struct or an array of them
  const Type *type;
  int first;              // the place of its first scalar in the uniform
  int byte_offset;        // in the aggregate, under std140
  LIST(Dimension) arrays; // one for each `[]`
} Leaf;

typedef LIST(Leaf) Leaves;

// Adds the leaves of a uniform, given as one with its name, its type and its place in the
// aggregate.
// `*room` counts down the names that OpenGL gives them. Gives false if that runs out, or if a path
// is too long.
bool list_leaves(Arena *arena, Leaf uniform, int *room, Leaves *leaves);
// Where a scalar of the leaf is in the uniform.
int place_in_uniform(const Leaf *leaf, int scalar);
// OpenGL has a name for each struct's member, and for only the first element of an innermost array.
// This gives how many of the leaf's arrays hold structs.
int count_outer_arrays(const Leaf *leaf);

// The std140 rules. The first gives where a member starts if the one before ends at `end`.
int std140_offset(const Type *type, int end);
int std140_size(const Type *type);
