// `#pragma glslify: name = require(path, inner = outer, ...)` and `#pragma glslify: export(name)`.
#pragma once
#include "syntax/preprocess.h"

// The line starts at the word `glslify`.
void read_glslify_pragma(Preprocessor *preprocessor, Tokens line);
// At the end of the current module's file.
void close_module(Preprocessor *preprocessor);
