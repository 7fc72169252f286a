// The reference compiler for GLSL, linked in.
#pragma once
#include "support/text.h"

// Gives null if the shader is valid, and otherwise glslang's messages. It must have a #version.
const char *glslang_complaints(Arena *arena, const char *shader, bool is_vertex,
                               bool is_for_vulkan);
