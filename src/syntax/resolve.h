// Finds the file that an #include or a require names. docs/imports.md gives the order.
#pragma once
#include "syntax/preprocess.h"

typedef struct {
  const char *path;
  WarpcFile contents;
} FoundFile;

// These look from the file that is being read, and stop with an error at `location` if there is
// none. What they read is added to the program's `included`.
FoundFile find_included_file(Preprocessor *preprocessor, const char *path, Location location);
FoundFile find_required_file(Preprocessor *preprocessor, const char *path, Location location);
// Whether an #include would find it without looking in packages.
bool has_plain_file(Preprocessor *preprocessor, const char *path, Location location);
