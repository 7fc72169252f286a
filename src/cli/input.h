// Reading files.
#pragma once
#include <sys/stat.h>

#include "syntax/includes.h"

// The same for every path to one file.
const char *file_identity(Arena *arena, const struct stat *status);

// A file that is not there has neither bytes nor a failure.
FileContents read_file(Arena *arena, const char *path, size_t most);
FileContents read_standard_input(Arena *arena, size_t most);
