// Files for tests. A read or write that fails also fails the test.
#pragma once
#include "testing.h"

// The absolute path of a new, empty folder, which is removed when the program ends.
const char *scratch_folder(void);
const char *path_in(const char *folder, const char *name);

// The file's bytes and then a NUL. `length` may be null.
char *load_bytes(const char *path, size_t *length);
char *load_text(const char *path);
// These make any missing folders, and return the path.
const char *save_bytes(const char *path, const void *bytes, size_t length);
const char *save_text(const char *path, const char *text);
bool path_exists(const char *path);

// The sorted paths that match a shell pattern, and then a null. No match is a failure.
const char **paths_matching(const char *pattern);
// Runs `test` as one cmocka test for each such path, which it finds in `*state`.
// Returns how many failed.
int test_each_file(const char *pattern, CMUnitTestFunction test);
