// What warpc knows of the `#include <chunk>` lines of three.js and Babylon.js.
#pragma once
#include "shader/shader.h"

// Null if warpc does not know it.
const char *text_of_chunk(const char *name);
// The lines that give the chunk's work the exact normal, to go after it; or null.
const char *mending_of_chunk(const char *name);
// For a mended shader, and for one that is taken as a warp.
void pin_chunks(Text *text, const Shader *shader);
void warn_of_chunks(Context *context, const Shader *shader);
