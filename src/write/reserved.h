// The words that languages and browsers keep for themselves.
#pragma once
#include "support/text.h"

bool glsl_reserves(const char *name);
// Those, and the words that only some versions of glslang keep. Generated names avoid them all.
bool glsl_may_reserve(const char *name);
bool wgsl_reserves(const char *name);
// Of C, C++, HLSL and JavaScript, only those that a prefix and a name could spell.
bool c_family_reserves(const char *name);
// As in `gl_Thing`.
bool has_reserved_start(const char *name);
// Why a uniform, attribute or varying cannot have this name, or null if it can.
const char *objection_to_name(Arena *arena, const char *name);
// The same for a member of a struct.
const char *objection_to_field(Arena *arena, const char *name);
