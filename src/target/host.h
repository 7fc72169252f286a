// The GLSL of one warp for an engine's own shader: its declarations, its functions, and the macros
// by which runtime/core/layer.glsl calls them.
#pragma once
#include "target/outline.h"

// Of every name that a module adds to a shader, but for the warp's attributes and varyings.
#define RUNTIME_PREFIX "warpc"

const char *write_host_glsl(const Outline *outline);
// That text with the runtime's own, as the top level of a shader.
const char *write_host_shader(const Outline *outline);

// Minifiers leave strings as they are. This is for GLSL or WGSL that warpc wrote.
const char *without_spare_spaces(Arena *arena, const char *code);

bool is_own_attribute(const Module *module, Port port);
bool arrives_as_integers(const Host *host, Port port);
