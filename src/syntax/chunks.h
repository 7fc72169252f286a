// The `#include <chunk>` lines of three.js and Babylon.js, for a whole shader.
#pragma once
#include "syntax/preprocess.h"

// Gives false if there is no such chunk.
bool open_chunk(Preprocessor *preprocessor, const char *name, Location location);
