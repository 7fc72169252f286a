#include "cli/input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

const char *file_identity(Arena *arena, const struct stat *status) {
  return format(arena, "%ju:%ju", (uintmax_t)status->st_dev, (uintmax_t)status->st_ino);
}

static WarpcFile read_all(Arena *arena, int descriptor, size_t most) {
  struct stat status;
  if (fstat(descriptor, &status) != 0) return (WarpcFile){.failure = strerror(errno)};
  const char *identity = file_identity(arena, &status);
  if (S_ISDIR(status.st_mode))
    return (WarpcFile){.identity = identity, .failure = strerror(EISDIR)};
  Text text = text_in(arena);
  size_t expected =
      S_ISREG(status.st_mode) && (size_t)status.st_size < most ? (size_t)status.st_size : 4096;
  RESERVE(arena, text, (int)expected + 1);
  while ((size_t)text.count < most) {
    RESERVE(arena, text, text.count + 1);
    ssize_t got = read(descriptor, text.items + text.count, text.capacity - text.count);
    if (got == 0) break;
    if (got < 0 && errno != EINTR) return (WarpcFile){.failure = strerror(errno)};
    if (got > 0) text.count += (int)got;
  }
  return (WarpcFile){text.items, (size_t)text.count < most ? (size_t)text.count : most, identity,
                     NULL};
}

WarpcFile read_file(Arena *arena, const char *path, size_t most) {
  int descriptor = open(path, O_RDONLY);
  if (descriptor < 0)
    return (WarpcFile){.failure = errno == ENOENT || errno == ENOTDIR ? NULL : strerror(errno)};
  WarpcFile contents = read_all(arena, descriptor, most);
  close(descriptor);
  return contents;
}

WarpcFile read_standard_input(Arena *arena, size_t most) {
  return read_all(arena, STDIN_FILENO, most);
}
