#include "mesh/warp.h"

void enter_warp_space(Arena *arena, Primitive *primitive, const MeshWarp *warp,
                      const Placement *placement) {
  if (!find_attribute(primitive, "NORMAL")) {
    float *normals = new_attribute(arena, primitive, "NORMAL", 3);
    for (int v = 0; v < primitive->vertex_count; v++) normals[3 * v + 2] = 1;
  }
  // Even the identity has work to do: quantised and morphed normals are not unit.
  Transform transform = warp->is_in_world_space ? placement->to_world : transform_identity();
  transform_primitive(arena, primitive, &transform);
}
