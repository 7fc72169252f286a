// The ways to compute cof(F) n, the warped normal. They are equal, but for a positive scale, and
// which is cheapest depends on the zeros and repeats in F.
#pragma once
#include "derive/slope.h"

typedef enum {
  BY_COFACTORS, // the whole matrix, then its product with n
  BY_COLUMNS_X, // two cross products, about one column of F
  BY_COLUMNS_Y,
  BY_COLUMNS_Z,
  BY_ROWS_X, // three triple products, two of which share a row of F
  BY_ROWS_Y,
  BY_ROWS_Z,
  BY_RANK_ONE, // F is a simple matrix plus an outer product, as for `normal * height`
  BY_TANGENTS, // two tangents go through the warp in place of three axes
  FORMULA_COUNT
} Formula;

// Gives u and v with u × v along the normal, each between 0.7 and 1 times as long as it.
void pick_tangents(Graph *graph, const NodeId normal[3], NodeId tangents[2][3]);

// `rows` are the position's slopes: along pick_tangents for BY_TANGENTS, and by the axes otherwise.
void warp_normal(SlopeSpace *space, Formula formula, const Slope rows[3], const NodeId normal[3],
                 NodeId result[3]);
