// A file is one model, whose space is its scene's. So the vertices leave their nodes' spaces while
// they are refined and warped.
#pragma once
#include "mesh/model.h"

// Gives each node, and each instance of EXT_mesh_gpu_instancing, a mesh of its own, unless it lies
// just where the mesh's first one does.
void separate_placements(Model *model);

// Afterwards every placement is the identity.
void enter_scene_space(Model *model);
// One of these must follow before glTF is written. The first takes the vertices back. The second
// leaves them, for a shader to find them so, and has the nodes and skins make up for it.
void leave_scene_space(Model *model);
void stay_in_scene_space(Model *model);

// The meshes whose primitives make one surface. In the scene's space, all that the scene shows are
// one. A change to their primitives changes the model's.
Meshes list_bodies(Model *model);

// All that the scene shows as one mesh with no morph targets, if that is several meshes in its
// space; and otherwise an empty one. With `from_end` from 1, each is at that target from its last.
Mesh scene_shape(Arena *arena, const Model *model, int from_end);

// The inverse of what places the mesh. It is an error if there is none.
Transform way_back(const Model *model, const Mesh *mesh, const Transform *placed);
