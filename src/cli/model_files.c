#include "cli/model_files.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bool is_under(const char *path, const char *folder) {
  return starts_with(path, folder) && (path[strlen(folder)] == '/' || ends_with(folder, "/"));
}

WarpcFile read_model_file(Arena *arena, const char *model, const char *path, size_t most) {
  if (equal(path, model)) return read_file(arena, path, most);
  const char *slash = strrchr(model, '/');
  const char *named_folder = format(arena, "%.*s.", slash ? (int)(slash + 1 - model) : 0, model);
  char folder[PATH_MAX], real[PATH_MAX];
  struct stat status;
  if (!realpath(named_folder, folder) || !realpath(path, real) || stat(real, &status) != 0)
    return (WarpcFile){.failure = errno == ENOENT || errno == ENOTDIR ? NULL : strerror(errno)};
  // A pipe would never end.
  if (!S_ISREG(status.st_mode)) return (WarpcFile){.failure = "it is not a plain file"};
  if (!is_under(real, folder))
    return (WarpcFile){.failure = "a symbolic link leads out of the model's folder"};
  return read_file(arena, real, most);
}
