#include "cli/model_files.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bool is_under(const char *path, const char *folder) {
  return starts_with(path, folder) && (path[strlen(folder)] == '/' || ends_with(folder, "/"));
}

static bool find_folder(Arena *arena, const char *path, char folder[PATH_MAX]) {
  const char *slash = strrchr(path, '/');
  return realpath(format(arena, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path), folder);
}

static const char *with_last_slash(Arena *arena, const char *folder) {
  return format(arena, "%s%s", folder, ends_with(folder, "/") ? "" : "/");
}

const char *way_to_model(Arena *arena, const char *output, const char *model) {
  char start[PATH_MAX], end[PATH_MAX];
  if (!find_folder(arena, output, start) || !find_folder(arena, model, end)) return NULL;
  const char *from = with_last_slash(arena, start), *to = with_last_slash(arena, end);
  size_t shared = 0;
  for (size_t i = 0; from[i] && from[i] == to[i]; i++)
    if (from[i] == '/') shared = i + 1;
  Text way = text_in(arena);
  // With nothing shared they are on two of Windows's drives.
  for (const char *at = from + shared; *at && shared; at++)
    if (*at == '/') text_add(&way, "../");
  text_add(&way, to + shared);
  return text_string(&way);
}

WarpcFile read_model_file(Arena *arena, const char *model, const char *path, size_t most) {
  if (equal(path, model)) return read_file(arena, path, most);
  char folder[PATH_MAX], real[PATH_MAX];
  struct stat status;
  if (!find_folder(arena, model, folder) || !realpath(path, real) || stat(real, &status) != 0)
    return (WarpcFile){.failure = errno == ENOENT || errno == ENOTDIR ? NULL : strerror(errno)};
  // A pipe would never end.
  if (!S_ISREG(status.st_mode)) return (WarpcFile){.failure = "it is not a plain file"};
  if (!is_under(real, folder))
    return (WarpcFile){.failure = "a symbolic link leads out of the model's folder"};
  return read_file(arena, real, most);
}
