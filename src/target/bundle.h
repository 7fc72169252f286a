// Flattens a built-in JavaScript module, with the modules that it imports, into one text.
// Paths are from templates/, as in "engines/three.js".
#pragma once
#include <stdbool.h>

#include "support/embedded.h"
#include "support/table.h"

// A target's whole template, with its imports and its {{include}} lines replaced. Null if there is
// no such file.
const char *bundle_template(Arena *arena, const char *path);

// The text for a user's {{include PATH}}, or null if there is no such file. A module comes alone,
// without its imports of others, and exports only its default.
const char *bundle_part(Arena *arena, const char *path, Table *brought);

// Drops JSDoc, indentation and the lines that are only a comment, but for tags. A page's script
// goes through this, since nobody imports it or checks its types.
const char *without_comments(Arena *arena, const char *script);

typedef struct {
  const char *text;
  const char *fault; // null, or why the modules cannot be flattened
} Bundle;

// What both are built on. It takes any files, and an entry keeps all its exports.
Bundle bundle_module(Arena *arena, const EmbeddedFile *files, const char *path, bool is_entry,
                     Table *included);
