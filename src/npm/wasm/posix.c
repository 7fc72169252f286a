// As much of POSIX as src/cli uses, in place of the C library's.
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cli/thread.h"
#include "npm/wasm/host.h"

// Descriptors

int open(const char *path, int flags, ...) {
  return HOST(flags & O_APPEND ? "openToAppend" : "open", path);
}
int mkstemp(char *pattern) { return HOST("createTemporary", pattern); }
ssize_t read(int descriptor, void *to, size_t most) { return HOST("read", descriptor, to, most); }
ssize_t write(int descriptor, const void *bytes, size_t length) {
  return HOST("write", descriptor, bytes, length);
}
int fchmod(int descriptor, mode_t mode) { return HOST("setMode", descriptor, mode); }
int isatty(int descriptor) { return HOST("isTerminal", descriptor) == 1; }

// Node has no dup, so a standard stream is its own copy, and is never closed.
int dup(int descriptor) { return descriptor; }
int close(int descriptor) { return descriptor <= STDERR_FILENO ? 0 : HOST("close", descriptor); }

// Paths

static int get_status(const char *call, intptr_t subject, struct stat *status) {
  struct {
    double mode, identity, size, modified, changed; // the times are in milliseconds
  } found;
  if (HOST(call, subject, &found) < 0) return -1;
  *status = (struct stat){
      .st_mode = (mode_t)found.mode, .st_ino = (ino_t)found.identity, .st_size = (off_t)found.size};
  const double times[] = {found.modified, found.changed};
  struct timespec *fields[] = {&status->st_mtim, &status->st_ctim};
  for (int i = 0; i < 2; i++) {
    int64_t microseconds = (int64_t)(times[i] * 1000);
    *fields[i] = (struct timespec){(time_t)(microseconds / 1000000), microseconds % 1000000 * 1000};
  }
  return 0;
}

int stat(const char *path, struct stat *to) { return get_status("status", (intptr_t)path, to); }
int lstat(const char *path, struct stat *to) {
  return get_status("linkStatus", (intptr_t)path, to);
}
int fstat(int descriptor, struct stat *to) { return get_status("openStatus", descriptor, to); }

int access(const char *path, int mode) { return HOST("access", path, mode == W_OK); }
int rename(const char *from, const char *to) { return HOST("rename", from, to); }
int unlink(const char *path) { return HOST("remove", path); }
ssize_t readlink(const char *path, char *to, size_t size) {
  return HOST("readLink", path, to, size);
}
char *realpath(const char *path, char *to) {
  return HOST("realPath", path, to, PATH_MAX) < 0 ? NULL : to;
}

// For glob. A folder is its path and the index of its next entry.

struct __dirstream {
  int next;
  struct dirent entry;
  char path[];
};

DIR *opendir(const char *path) {
  DIR *folder = calloc(1, sizeof *folder + strlen(path) + 1);
  if (folder) memcpy(folder->path, path, strlen(path));
  return folder;
}

struct dirent *readdir(DIR *folder) {
  int length = HOST("folderEntry", folder->path, folder->next++, folder->entry.d_name);
  return length > 0 ? &folder->entry : NULL;
}

int closedir(DIR *folder) {
  free(folder);
  return 0;
}

// The process

// src/cli sets the mask only to read it.
mode_t umask(mode_t mask) { return (mode_t)HOST("mask"); }

// The value lasts until the next call for the same name.
char *getenv(const char *name) { return (char *)(intptr_t)HOST("variable", name); }

int nanosleep(const struct timespec *time, struct timespec *left) {
  return HOST("sleep", time->tv_sec * 1000 + time->tv_nsec / 1000000);
}

// src/cli blocks all signals, and then restores the mask.
int sigprocmask(int how, const sigset_t *set, sigset_t *before) {
  return HOST("holdSignals", how == SIG_BLOCK);
}

void _exit(int status) {
  HOST("exit", status);
  abort();
}

// There is one thread, and the linker gives it the stack.

bool start_thread(pthread_t *thread, Work *work, void *data) { return false; }

bool run_on_large_stack(Work *work, void *data) {
  work(data);
  return true;
}
