// For tests that use the compiler's own types, whose names random_warp.h has too.
#pragma once
#include <stdint.h>

const char *random_warp_text(uint64_t seed);
