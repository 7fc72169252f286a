// Cuts a face into triangles, by clipping ears, so that it may be concave.
#pragma once
#include "mesh/model.h"

// Fills `triangles` with 3 * (count - 2) of the corners' numbers. Gives false when it has used up
// `work`, of which a convex face takes none.
bool triangulate(Arena *arena, const Vec3 *corners, int count, int *triangles, int64_t *work);
