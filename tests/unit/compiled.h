// The compiler, called in process.
#pragma once
#include "warpc.h"

typedef struct {
  const char *output; // from the test pool
  int operations;
} Compiled;

// The defaults, with glslang and the verifier.
WarpcOptions test_options(void);
// Fails the test unless the warp compiles.
Compiled compiled(WarpcOptions options, const char *warp);
