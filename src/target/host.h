// The GLSL of one warp for an engine's own shader: its declarations, its functions, and the macros
// by which runtime/core/layer.glsl calls them.
#pragma once
#include "target/outline.h"

// Of every name that a module adds to a shader, but for the warp's attributes and varyings.
#define RUNTIME_PREFIX "warpc"

const char *write_host_glsl(const Outline *outline);
// That text with the runtime's own, as the top level of a shader.
const char *write_host_shader(const Outline *outline);

// Declares one of the outline's ports in a vertex shader, unless `declarations` is null. Gives the
// argument that passes it.
const char *declare_for_host(const Outline *outline, int number, Text *declarations);
// So that the engine's own replacing of words leaves it alone.
const char *safe_for_host(const Job *job, const char *code);

// Minifiers leave strings as they are. This is for GLSL or WGSL that warpc wrote.
const char *without_spare_spaces(Arena *arena, const char *code);

bool is_own_attribute(const Module *module, Port port);
bool arrives_as_integers(const Host *host, Port port);
