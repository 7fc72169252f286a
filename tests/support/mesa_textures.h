// Textures of each kind that a sampler can read.
#pragma once
#include "mesa_inputs.h"

bool mesa_is_sampler(GLenum type);
// Binds the run's texture of that name to the unit.
void mesa_feed_texture(const MesaRun *run, const MesaObjects *objects, const char *name,
                       GLenum type, int unit);
