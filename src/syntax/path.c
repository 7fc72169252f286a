#include "syntax/path.h"

#include <string.h>

static bool has_drive(const char *path) {
  return is_name_start(path[0]) && path[1] == ':' && (path[2] == '/' || path[2] == '\\');
}

// In WebAssembly only the path can tell. Elsewhere than on Windows, '\' may be part of a name.
static bool is_windows_path(const char *path) {
#ifdef _WIN32
  (void)path;
  return true;
#else
  return has_drive(path) || starts_with(path, "\\\\");
#endif
}

// The length up to and with the last separator among the first `length` characters.
static size_t folder_length(const char *path, size_t length) {
  const char *separators = is_windows_path(path) ? "/\\" : "/";
  while (length && !strchr(separators, path[length - 1])) length--;
  return length;
}

bool is_absolute_path(const char *path) { return path[0] == '/' || has_drive(path); }

bool is_relative_path(const char *path) {
  return is_listed(". ..", path) || starts_with(path, "./") || starts_with(path, "../");
}

const char *folder_of(Arena *arena, const char *file) {
  return arena_string(arena, file, folder_length(file, strlen(file)));
}

const char *as_folder(Arena *arena, const char *path) {
  size_t length = strlen(path);
  if (folder_length(path, length) == length) return path;
  return format(arena, "%s/", path);
}

const char *parent_folder(Arena *arena, const char *folder) {
  for (size_t length = strlen(folder); length;) {
    size_t start = folder_length(folder, length - 1);
    const char *step = arena_string(arena, folder + start, length - 1 - start);
    if (!start && (!*step || has_drive(folder))) return NULL;
    if (equal(step, "..")) return format(arena, "%.*s../", (int)length, folder);
    if (*step && !equal(step, ".")) return arena_string(arena, folder, start);
    length = start;
  }
  return "../";
}

const char *join_path(Arena *arena, const char *folder, const char *path) {
  if (is_absolute_path(path)) return path;
  while (starts_with(path, "./")) path += 1 + strspn(path + 1, "/");
  if (equal(path, ".")) path = "";
  return format(arena, "%s%s", folder, path);
}
