// The whole shader that an engine would write around the function or splice target.
#pragma once
#include "build.h"

// `reflection` is what --reflect wrote, and the functions have the prefix `w`.
const char *host_shader(const Build *build, const char *code, const char *reflection);

// The value of the first such key: a string without its quotes, or a word or number. Or null.
const char *value_of(const char *json, const char *key);
// The text of each variable in a list of the reflection, and then a null.
const char **variables_in(const char *reflection, const char *list);
