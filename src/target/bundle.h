// Flattens a built-in JavaScript module, with the modules that it imports, into one text.
// Paths are from templates/, as in "engines/three.js".
#pragma once
#include <stdbool.h>

#include "support/embedded.h"
#include "support/table.h"

typedef struct {
  const char *text;
  const char *fault; // null, or why the modules cannot be flattened
} Bundle;

// The text of a file under templates/, or null.
const char *find_template_file(Arena *arena, const EmbeddedFile *files, const char *path);

// An entry keeps all its exports.
Bundle bundle_module(Arena *arena, const EmbeddedFile *files, const char *path, bool is_entry,
                     Table *included);
