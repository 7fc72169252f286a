// What a warp with pixel normals adds to an engine's shaders, for the files of runtime/pixel to
// call.
#pragma once
#include "target/outline.h"

// The member `pixel` of a definition.
void add_pixel_member(Text *text, const Outline *outline);
// For validation: what follows write_host_shader, and the top level of a fragment shader.
const char *write_host_carriers(const Outline *outline);
const char *write_host_fragment(const Outline *outline);
