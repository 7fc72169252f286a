#include "mesh/warp.h"

void check_placements(const Model *model, const Mesh *mesh, const MeshWarp *warp) {
  for (int i = 0; i < mesh->placements.count && is_placed(warp); i++) {
    const cJSON *extensions = json_get(mesh->placements.items[i].node, "extensions");
    if (json_get(extensions, "EXT_mesh_gpu_instancing"))
      model_fail(model,
                 "%s is placed by EXT_mesh_gpu_instancing, and this warp would move each instance "
                 "differently; export the instances as nodes",
                 mesh_name(model, mesh));
  }
}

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
