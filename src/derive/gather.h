// Multiplies the chain rule's factors from the result's end.
//
// Forward mode has made the factors: each anchor is a short sum of coefficients on earlier anchors.
// Where many values meet in one height, as the corners of a noise do, one weight can travel back
// over those sums in place of three directions travelling forward.
#pragma once
#include "derive/slope.h"

// Leaves slopes of the same value, and works out anew each anchor that they rest on.
void gather_slopes(SlopeSpace *space, Slope rows[3]);
