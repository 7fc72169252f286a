// Normals for meshes that lack them, and for meshes that must not tear.
#pragma once
#include "mesh/model.h"

// Makes the normals that are missing or zero, and makes the rest and the tangents unit. A glTF
// primitive with none is flat. Otherwise a made normal is smooth within OBJ's smoothing group. With
// no groups it is smooth everywhere, as on a scan, unless creases of over 60° touch a twentieth of
// the area: then those stay sharp.
void mend_normals(Model *model, Mesh *mesh);

// Gives all the vertices at one position of a body the mean of their normals, so that a move along
// the normal opens no hard edge. The edges are then lit as if rounded.
void share_normals(Model *model);
