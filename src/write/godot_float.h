// Godot parses a shader and prints it again as GLSL, and on the way it rounds each float: to six
// digits before 4.2, and to 14 decimals from then on. These spellings come through both unchanged:
//
//     0.25        0.25
//     6.2831855   (6.28319 - 4.5e-6)
//     1e-30       ((1.26765 + 6e-7) * exp2(-100.0))
#pragma once
#include "support/text.h"

void add_godot_float(Text *text, float value);
