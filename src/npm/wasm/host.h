// Calls from the compiler into JavaScript. ../calls.js is the other end.
#pragma once
#include <stdint.h>

// Gives -1, and sets errno, if the call throws an error of the operating system's.
int call_host(const char *name, intptr_t first, intptr_t second, intptr_t third);

#define HOST(...) HOST_WITH_THREE(__VA_ARGS__, 0, 0, 0, 0)
#define HOST_WITH_THREE(name, first, second, third, ...) \
  call_host(name, (intptr_t)(first), (intptr_t)(second), (intptr_t)(third))
