// The names that aggregates bring into a shader: their own, and those of their types and members.
#pragma once
#include "target/outline.h"

// Reserves them, and reports those that are taken or that GLSL reserves.
void claim_aggregate_names(Outline *outline);
