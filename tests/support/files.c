#include "files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char scratch_root[4096];

// Never follows a link, so a test may link to the checkout from a scratch folder.
static void remove_tree(int parent, const char *name) {
  if (unlinkat(parent, name, 0) == 0) return;
  fchmodat(parent, name, 0700, 0);
  DIR *folder = fdopendir(openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW));
  if (!folder) return;
  for (struct dirent *entry; (entry = readdir(folder));)
    if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
      remove_tree(dirfd(folder), entry->d_name);
  closedir(folder);
  unlinkat(parent, name, AT_REMOVEDIR);
}

static void remove_scratch_root(void) { remove_tree(AT_FDCWD, scratch_root); }

static char *make_unique_folder(const char *parent, const char *prefix) {
  char *path = printed("%s/%sXXXXXX", parent, prefix);
  if (!mkdtemp(path)) fail_test("cannot make %s: %s", path, strerror(errno));
  return path;
}

const char *scratch_folder(void) {
  if (!scratch_root[0]) {
    const char *parent = getenv("TMPDIR");
    if (!parent || parent[0] != '/') parent = "/tmp";
    snprintf(scratch_root, sizeof scratch_root, "%s", make_unique_folder(parent, "warpc-test-"));
    atexit(remove_scratch_root);
  }
  return make_unique_folder(scratch_root, "");
}

const char *path_in(const char *folder, const char *name) { return printed("%s/%s", folder, name); }

char *load_bytes(const char *path, size_t *length) {
  struct stat status;
  FILE *file = stat(path, &status) == 0 ? fopen(path, "rb") : NULL;
  if (!file) fail_test("cannot read %s: %s", path, strerror(errno));
  char *bytes = pool_allocate((size_t)status.st_size + 1);
  size_t count = fread(bytes, 1, (size_t)status.st_size, file);
  fclose(file);
  if (count != (size_t)status.st_size) fail_test("cannot read all of %s", path);
  if (length) *length = count;
  return bytes;
}

char *load_text(const char *path) { return load_bytes(path, NULL); }

const char *save_bytes(const char *path, const void *bytes, size_t length) {
  for (const char *slash = path; (slash = strchr(slash + 1, '/'));)
    mkdir(printed("%.*s", (int)(slash - path), path), 0777);
  FILE *file = fopen(path, "wb");
  if (!file) fail_test("cannot write %s: %s", path, strerror(errno));
  size_t count = fwrite(bytes, 1, length, file);
  if (fclose(file) != 0 || count != length) fail_test("cannot write all of %s", path);
  return path;
}

const char *save_text(const char *path, const char *text) {
  return save_bytes(path, text, strlen(text));
}

bool path_exists(const char *path) {
  struct stat status;
  return lstat(path, &status) == 0;
}

const char **paths_matching(const char *pattern) {
  glob_t found;
  if (glob(pattern, 0, NULL, &found) != 0) fail_test("no file matches %s", pattern);
  const char **paths = pool_allocate((found.gl_pathc + 1) * sizeof *paths);
  for (size_t i = 0; i < found.gl_pathc; i++) paths[i] = printed("%s", found.gl_pathv[i]);
  globfree(&found);
  return paths;
}

int test_each_file(const char *pattern, CMUnitTestFunction test) {
  const char **paths = paths_matching(pattern);
  size_t count = 0;
  while (paths[count]) count++;
  struct CMUnitTest *tests = pool_allocate(count * sizeof *tests);
  for (size_t i = 0; i < count; i++)
    tests[i] = (struct CMUnitTest){paths[i], test, .initial_state = (void *)paths[i]};
  // cmocka's macro for this takes only arrays whose length is known at compile time.
  return _cmocka_run_group_tests(pattern, tests, count, NULL, NULL);
}
