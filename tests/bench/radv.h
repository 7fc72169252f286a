// Asks RADV, Mesa's Vulkan driver for AMD, what a shader would cost. No GPU is needed.
#pragma once

// The cycles for which its compiler expects the vertex stage to keep an RDNA 2 GPU busy.
// The arguments are paths of SPIR-V files.
int radv_vertex_cycles(const char *vertex, const char *fragment);
