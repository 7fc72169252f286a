// Where a shader finds the slopes that the mesh's attributes have. docs/meshes.md gives the layout.
//
// The numbers are packed into vec4 attributes. The first three are a tangent T, as long as the
// vertices are apart; with it goes B = cross(normal, T). Each entry then says how much something
// changes over the step T, and over the step B.
#pragma once
#include <stdbool.h>

#include "support/arena.h"

enum { TANGENT_SLOPES = 3, SCALAR_SLOPES = 2, NORMAL_SLOPES = 4 };

typedef struct {
  int input;
  int component; // 0 for the normal, which is one entry
  int at;        // the place of its first number
} SlopeEntry;

typedef struct SlopeLayout {
  LIST(SlopeEntry) entries;
  int number_count;
  int first_input, attribute_count; // the attributes are inputs of the module, one after another
  bool is_in_world;                 // so they are carried through the model matrix
} SlopeLayout;
