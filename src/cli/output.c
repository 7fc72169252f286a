#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/input.h"
#include "support/table.h"

enum { MOST_LINKS = 40 };

typedef struct {
  const char *path; // with links followed; null for a device, a pipe or standard output
  mode_t mode;
  char *temporary; // its name, or at first the pattern for that
  bool has_temporary;
} Destination;

OutputFile text_file(const char *path, const char *text) {
  return (OutputFile){path, text, text ? strlen(text) : 0};
}

static int folder_length(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? (int)(slash + 1 - path) : 0;
}

// The last link may lead to a file that is not there yet.
static const char *follow_links(Arena *arena, const char *path) {
  char target[PATH_MAX];
  for (int links = 0; links < MOST_LINKS; links++) {
    ssize_t length = readlink(path, target, sizeof target);
    if (length <= 0) break;
    bool has_drive = length > 2 && target[1] == ':' && target[2] == '/'; // as on Windows
    int kept = target[0] == '/' || has_drive ? 0 : folder_length(path);
    path = format(arena, "%.*s%.*s", kept, path, (int)length, target);
  }
  return path;
}

static bool is_same_file(const struct stat *a, const struct stat *b) {
  return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

// Whatever is not a plain file with a name of its own is written in place, as `cc` does.
static Destination destination_of(Arena *arena, const char *path) {
  if (equal(path, "-")) return (Destination){0};
  const char *followed = follow_links(arena, path);
  struct stat named, found;
  if (stat(path, &named) != 0) {
    mode_t mask = umask(0);
    umask(mask);
    return (Destination){errno == ENOENT ? followed : NULL, 0666 & ~mask, NULL};
  }
  bool is_descriptor =
      starts_with(path, "/dev/std") || starts_with(path, "/dev/fd/") || starts_with(path, "/proc/");
  bool is_plain = S_ISREG(named.st_mode) && !is_descriptor && lstat(followed, &found) == 0 &&
                  is_same_file(&named, &found);
  return (Destination){is_plain ? followed : NULL, named.st_mode & 0777, NULL};
}

static bool write_all(int descriptor, OutputFile file) {
  for (size_t left = file.length; left;) {
    ssize_t written = write(descriptor, file.bytes + file.length - left, left);
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) return false;
    left -= (size_t)written;
  }
  return true;
}

void print_message(const char *text) { write_all(STDERR_FILENO, text_file(NULL, text)); }

// Closing reports what some file systems hold back until then, such as a full disk.
static bool write_and_close(int descriptor, OutputFile file) {
  if (descriptor < 0) return false;
  if (write_all(descriptor, file)) return close(descriptor) == 0;
  int cause = errno;
  close(descriptor);
  errno = cause;
  return false;
}

static char *temporary_pattern(Arena *arena, const char *path) {
  const char *pattern = format(arena, "%.*s.warpc-XXXXXX", folder_length(path), path);
  return arena_string(arena, pattern, strlen(pattern));
}

static bool write_beside(Destination *destination, OutputFile file) {
  if (access(destination->path, W_OK) != 0 && errno != ENOENT) return false;
  int descriptor = mkstemp(destination->temporary);
  if (descriptor < 0) return false;
  destination->has_temporary = true;
  fchmod(descriptor, destination->mode); // some file systems have no modes
  return write_and_close(descriptor, file);
}

static bool write_in_place(OutputFile file) {
  return write_and_close(
      equal(file.path, "-") ? dup(STDOUT_FILENO) : open(file.path, O_WRONLY | O_APPEND), file);
}

static bool would_garble_terminal(OutputFile file) {
  return equal(file.path, "-") && isatty(STDOUT_FILENO) && memchr(file.bytes, 0, file.length);
}

static bool report(const Command *command, const char *path) {
  if (equal(path, "-"))
    return fail(command, "cannot write to standard output: %s", strerror(errno));
  return fail(command, "cannot write '%s': %s", path, strerror(errno));
}

// Gives the path that could not be written, or null. It allocates nothing, since running out of
// memory here would leave temporary files behind.
static const char *replace_files(const OutputFile *files, Destination *destinations, int count) {
  for (int i = 0; i < count; i++)
    if (destinations[i].path && !write_beside(&destinations[i], files[i])) return files[i].path;
  for (int i = 0; i < count; i++) {
    if (destinations[i].path && rename(destinations[i].temporary, destinations[i].path) != 0)
      return files[i].path;
    destinations[i].has_temporary = false;
  }
  return NULL;
}

// An interrupt waits until the temporary files are gone.
static bool replace_undisturbed(const Command *command, const OutputFile *files,
                                Destination *destinations, int count) {
  sigset_t all, before;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, &before);
  const char *failed = replace_files(files, destinations, count);
  int cause = errno;
  for (int i = 0; i < count; i++)
    if (destinations[i].has_temporary) unlink(destinations[i].temporary);
  sigprocmask(SIG_SETMASK, &before, NULL);
  errno = cause;
  return !failed || report(command, failed);
}

// A pipe can block for any time, so those go first, while nothing needs cleaning up.
bool write_outputs(const Command *command, const OutputFile *files, int count) {
  Destination *destinations = NEW_ARRAY(command->arena, Destination, count);
  for (int i = 0; i < count; i++) {
    destinations[i] = destination_of(command->arena, files[i].path);
    if (destinations[i].path)
      destinations[i].temporary = temporary_pattern(command->arena, destinations[i].path);
    else if (!write_in_place(files[i]))
      return report(command, files[i].path);
  }
  return replace_undisturbed(command, files, destinations, count);
}

// The same for every path to one plain file, whether it is there yet or not. Null for other things.
static const char *identity_of(Arena *arena, const char *path) {
  struct stat status;
  if (stat(path, &status) == 0)
    return S_ISREG(status.st_mode) ? file_identity(arena, &status) : NULL;
  path = follow_links(arena, path);
  if (stat(format(arena, "%.*s.", folder_length(path), path), &status) != 0) return NULL;
  return format(arena, "%s/%s", file_identity(arena, &status), path + folder_length(path));
}

bool check_destinations(const Command *command, const OutputFile *files, int count,
                        Strings inputs) {
  Table owners = table_in(command->arena);
  for (int i = 0; i < inputs.count; i++) {
    const char *identity = identity_of(command->arena, inputs.items[i]);
    if (identity) table_set(&owners, identity, "is an input; warpc does not write over it");
  }
  for (int i = 0; i < count; i++) {
    if (would_garble_terminal(files[i]))
      return fail(command, "the output is binary, and not for a terminal; add -o FILE");
    const char *identity =
        equal(files[i].path, "-") ? "-" : identity_of(command->arena, files[i].path);
    if (!identity) continue;
    if (table_get(&owners, identity))
      return fail(command, "'%s' %s", files[i].path, (const char *)table_get(&owners, identity));
    table_set(&owners, identity, "is named for two outputs");
  }
  return true;
}
