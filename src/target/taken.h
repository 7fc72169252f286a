// The names that the shaders of each engine, and of the preview, take for themselves.
#pragma once
#include "target/targets.h"

extern const TakenNames three_names, tsl_names, p5_names, babylon_names, preview_names;
