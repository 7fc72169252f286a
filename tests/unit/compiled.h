// The compiler, called in process.
#pragma once
#include "compile.h"

typedef struct {
  const char *output; // from the test pool
  int operations;
} Compiled;

// Fails the test unless the warp compiles.
Compiled compiled(Options options, const char *warp);
