// Lets C survive a C++ library's running out of memory.
#pragma once
#include <stdbool.h>

// Gives false if `new` failed in the work, which is then abandoned with whatever locks and memory
// it held. So calls take turns, and after one has failed, all do.
bool run_until_exhausted(void (*work)(void *data), void *data);
