// The host's side of --precompute: builds the C function with cc, and calls it.
#pragma once
#include "../support/mesa.h"

// Gives the run its precomputed uniform, from its other uniforms. The warp's name must be `w`.
// A `time` other than 0 takes the place of the run's, which has only 32 bits.
void set_precomputed(MesaRun *run, const char *header_path, const char *reflection, double time);
