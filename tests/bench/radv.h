// Asks RADV, Mesa's Vulkan driver for AMD, what a shader would cost. No GPU is needed.
#pragma once

typedef enum { RADV_VERTEX, RADV_FRAGMENT } RadvStage; // in the order of the executables

// The cycles for which its compiler expects the stage to keep an RDNA 2 GPU busy.
// The arguments are paths of SPIR-V files.
int radv_cycles(RadvStage stage, const char *vertex, const char *fragment);
