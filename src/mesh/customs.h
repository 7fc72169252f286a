// Godot's importer drops a glTF attribute of one's own, but fills CUSTOM0 from TEXCOORD_2 and
// TEXCOORD_3, and so on to CUSTOM2.
#pragma once
#include "mesh/model.h"

// Copies the attribute into those two sets. Missing sets before them are made, as glTF asks.
void copy_to_custom(Model *model, const char *name, int custom);
