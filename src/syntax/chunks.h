// three.js's `#include <chunk>` lines, for a whole shader.
#pragma once
#include "syntax/preprocess.h"

// Gives false if there is no such chunk.
bool open_chunk(Preprocessor *preprocessor, const char *name, Location location);
