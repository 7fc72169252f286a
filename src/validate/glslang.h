// The reference compiler for GLSL, linked in.
#pragma once
#include <pthread.h>

#include "support/text.h"

// glslang spends some 20 ms on its built-ins before the first shader of a version. This does that
// on a thread, while the warp compiles. The preamble must last until glslang_await.
typedef struct {
  pthread_t thread;
  bool is_running, is_for_vulkan;
  const char *preamble;
} GlslangStart;
void glslang_start_early(GlslangStart *start, const char *preamble, bool is_for_vulkan);
void glslang_await(GlslangStart *start);

// Gives null if the shader is valid, and otherwise glslang's messages. It must have a #version.
const char *glslang_complaints(Arena *arena, const char *shader, bool is_vertex,
                               bool is_for_vulkan);
