// Whether the language can declare a warp's uniforms, attributes and varyings.
#pragma once
#include "target/outline.h"

// Reports each that it cannot, at its declaration.
void check_dialect(const Outline *outline);
