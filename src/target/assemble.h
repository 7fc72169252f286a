// The built-in templates, and the parts of them that a user's template may include.
// Paths are from templates/, as in "engines/three.js".
#pragma once
#include "support/table.h"

// A target's whole template, with its imports and its {{include}} lines replaced. Null if there is
// no such file.
const char *assemble_template(Arena *arena, const char *path);

// The text for a user's {{include PATH}}, or null if there is no such file. A module comes alone,
// without its imports of others, and exports only its default.
const char *assemble_part(Arena *arena, const char *path, Table *brought);

// Drops JSDoc, indentation and the lines that are only a comment, but for tags. A page's script
// goes through this, since nobody imports it or checks its types.
const char *without_comments(Arena *arena, const char *script);
