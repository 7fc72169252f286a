// Paths as text: nothing here asks the file system. A folder is "" or ends with a separator.
#pragma once
#include "support/text.h"

bool is_absolute_path(const char *path);
// Whether its first step is "." or "..", which rules out a package.
bool is_relative_path(const char *path);
const char *folder_of(Arena *arena, const char *file);
const char *as_folder(Arena *arena, const char *path);
// Null at a root. Above the start of a relative path, it adds "../".
const char *parent_folder(Arena *arena, const char *folder);
// Drops the path's leading "./", and the folder if the path is absolute.
const char *join_path(Arena *arena, const char *folder, const char *path);
