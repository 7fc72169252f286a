// Wavefront OBJ. Each `o` is a mesh, with a primitive for each group and material.
#pragma once
#include "mesh/model.h"

void read_obj(Model *model, const char *text);
// Gives the document's materials all that glTF can hold of the `mtllib` files.
void read_material_libraries(Model *model);
// The default scene, in world space.
Text write_obj(const Model *model);
