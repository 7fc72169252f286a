// Reads an npm package's package.json.
#pragma once
#include "support/context.h"
#include "syntax/includes.h"

// The file or folder that holds the package's GLSL, or null if it names none. A fault in the
// manifest is fatal, and is reported at `location`.
const char *package_entry(Context *context, Location location, const char *path,
                          WarpcFile manifest);
