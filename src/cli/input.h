// Reading files.
#pragma once
#include <sys/stat.h>

#include "support/text.h"
#include "warpc.h"

// The same for every path to one file.
const char *file_identity(Arena *arena, const struct stat *status);

// A file that is not there has neither bytes nor a failure.
WarpcFile read_file(Arena *arena, const char *path, size_t most);
WarpcFile read_standard_input(Arena *arena, size_t most);
