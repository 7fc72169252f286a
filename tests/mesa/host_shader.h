// The whole shader that an engine would write around the function or splice target.
#pragma once
#include "build.h"

// `reflection` is what --reflect wrote, and the functions have the prefix `w`.
const char *host_shader(const Build *build, const char *code, const char *reflection);
