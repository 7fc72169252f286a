// Holds every output against glslang. A fragment of GLSL is validated inside a small shader.
#pragma once
#include "emit/fill.h"

// Gives false, after an error that says whose fault it is, if glslang rejects it.
// `template_name` is null for a built-in template.
bool validate(Emitter *emitter, Filled filled, bool is_vertex, const char *template_name);
