// Changes to a glTF document's nodes, skins and animations. No item is ever renumbered.
#pragma once
#include "mesh/model.h"

// Makes a child node of each instance of EXT_mesh_gpu_instancing.
void give_instances_nodes(Model *model);
// Moves the mesh from its node to a new one below it, which has the transform.
void hang_mesh_below(Model *model, const Mesh *mesh, Placement *placement,
                     const Transform *transform);
// Has the skin apply the transform to its vertices first.
void rebind_skin(Model *model, int skin, const Transform *transform);

// Each mesh's last `count` morph targets are new, and are its shapes at even steps up to `seconds`.
// Adds the animation that plays them, and gives them a weight of zero everywhere else.
void animate_frames(Model *model, const char *name, int count, double seconds);

// Lists an extension as used.
void use_extension(Model *model, const char *name);
