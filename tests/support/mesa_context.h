// The OpenGL contexts behind mesa.h.
#pragma once
#include <GLES3/gl3.h>
#include <stdbool.h>

// Makes current an OpenGL ES 3 context, or a desktop core context of at least version 3.3.
void mesa_use_context(bool is_desktop);
