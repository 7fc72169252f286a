// Whether the language can declare a warp's uniforms, attributes and varyings.
#pragma once
#include "target/outline.h"

// Reports each that it cannot, at its declaration.
void check_dialect(const Outline *outline);
// What the language has none of, if it cannot have this type or one inside it; or null.
const char *absent_type(const Language *language, const Type *type);
// What the language lacks for functions with these parameters after the vertex, or null.
const char *lack_of_room(const Language *language, Ports parameters);
