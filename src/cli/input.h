// Reading files.
#pragma once
#include "syntax/includes.h"

// A file that is not there has neither bytes nor a failure.
FileContents read_file(Arena *arena, const char *path, size_t most);
FileContents read_standard_input(Arena *arena, size_t most);
