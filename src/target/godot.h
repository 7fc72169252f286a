// The parts of a spatial shader for Godot that go around the functions.
#pragma once
#include "target/outline.h"

// Reports the inputs that Godot cannot give, and the names that it has for itself.
void check_godot_inputs(const Outline *outline);
// The uniforms, with their hints and defaults, and the varyings.
const char *declare_for_godot(const Outline *outline);
// The statements of `vertex()`.
const char *write_godot_vertex(const Outline *outline);
