// Reading what a model names, which must lie in its folder.
#pragma once
#include "cli/input.h"

// Reads the model itself from anywhere. Any other file must be a plain one that is still under the
// model's folder once symbolic links are followed.
WarpcFile read_model_file(Arena *arena, const char *model, const char *path, size_t most);
// From the folder of `output` to that of `model`, as in "../models/". Null if either is missing.
const char *way_to_model(Arena *arena, const char *output, const char *model);
