// How attributes change along a mesh, fitted to each vertex's edges.
//
// A vertex gets a run of floats, four to each of _SLOPES0, _SLOPES1, ..., padded with zeros:
//
//     T              a tangent, as long as the vertices are apart there; B = cross(normal, T)
//     for a scalar   how much it changes over the step T, and over the step B
//     for NORMAL     a, b, c, d: it changes by (a T + b B) / |T| over T, (c T + d B) / |T| over B
#pragma once
#include "mesh/model.h"

// The component of NORMAL is not used. What a primitive lacks has no slope.
typedef struct {
  const char *attribute;
  int component;
} Sloped;

typedef struct {
  const Sloped *items;
  int count;
  bool needs_spacing; // T is wanted even with no items, as for a height map
} SlopedList;

// How many of _SLOPES0, _SLOPES1, ... the list takes: none if it asks for nothing.
int slope_attribute_count(SlopedList list);
// These replace any slopes that were there.
void fit_slopes(Model *model, SlopedList list);
void fit_mesh_slopes(Arena *arena, Mesh *mesh, SlopedList list);
void remove_slopes(Mesh *mesh);
