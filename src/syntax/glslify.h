// `#pragma glslify: name = require(path, inner = outer, ...)` and `#pragma glslify: export(name)`.
#pragma once
#include "syntax/preprocess.h"

// These take the line after `#pragma`.
bool is_meant_for_glslify(Tokens line);
void read_glslify_pragma(Preprocessor *preprocessor, Tokens line);
// At the end of the current module's file.
void close_module(Preprocessor *preprocessor);
