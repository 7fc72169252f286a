// What the targets know of each engine, and of the preview.
#pragma once
#include "target/targets.h"

extern const TakenNames three_names, tsl_names, p5_names, babylon_names, preview_names;
extern const Host three_host, tsl_host, p5_host, babylon_host;
