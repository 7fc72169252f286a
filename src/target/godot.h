// The parts of a spatial shader for Godot that go around the functions.
#pragma once
#include "target/outline.h"

// godot.c
// Reports the inputs that Godot cannot give, and the names that it has for itself.
void check_godot_inputs(const Outline *outline);
// The uniforms, with their hints and defaults, and the varyings.
const char *declare_for_godot(const Outline *outline);

// godot_stages.c
// The varyings that take the warp's inputs to `fragment()`, for pixel normals.
Ports godot_carriers(const Outline *outline);
// The statements of `vertex()` and of `fragment()`.
const char *write_godot_vertex(const Outline *outline);
const char *write_godot_fragment(const Outline *outline);

// godot_attributes.c
// For each port, the expression by which Godot gives it. That is null for a uniform or a varying
// that the shader declares, and for an attribute that Godot cannot give.
const char **find_godot_sources(const Outline *outline);
// For each port, the CUSTOM that it takes for lack of a place of its own, or -1. It may not exist.
int *find_free_customs(Arena *arena, const Language *language, Ports ports);
void report_godot_attribute(const Outline *outline, Port port);

// godot_names.c
// Godot takes no default for an array, so such a uniform is declared as its elements.
bool is_split_for_godot(Port port);
const char *godot_element_name(Arena *arena, Port port, int index);
// For a port that the shader declares.
void check_godot_name(const Outline *outline, Port port);
// Keeps generated locals from the names of uniforms and varyings.
void reserve_godot_globals(Outline *outline);
