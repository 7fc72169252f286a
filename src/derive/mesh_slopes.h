// --slopes mesh. Each attribute whose slope matters is given one, as if the warp had said
//
//     uv.x = withSlope(uv.x, du * s + dv * t);
//
// where s and t measure the position along the mesh's two tangents, and du and dv are attributes.
#pragma once
#include "ir/module.h"

// Adds the layout and its attributes to the module, unless no slope matters.
void plan_mesh_slopes(Module *module);
// A pass. It does nothing if there is no layout.
Graph *give_mesh_slopes(const Graph *graph);
// A new graph, in which that is undone.
Graph *without_mesh_slopes(const Graph *graph);
