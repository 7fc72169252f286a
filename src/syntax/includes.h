// How the preprocessor reaches files and macros from outside. The compiler itself opens no file.
#pragma once
#include "support/bounds.h"
#include "support/text.h"

typedef struct {
  const char *bytes; // null if the file could not be read
  size_t length;
  const char *identity; // the same for every path to one file
  const char *failure;  // why a file that is there could not be read
} FileContents;

// Enough to tell that a file passes the limit, in any encoding.
enum { MOST_SOURCE_READ = 4 * LIMIT_SOURCE_BYTES + 8 };

typedef LIST(const char *) Strings;

typedef struct {
  // Reads at most `most` bytes into the arena. With none, no file is found.
  FileContents (*read_file)(Arena *arena, const char *path, size_t most);
  Strings folders;
  Strings definitions; // NAME or NAME=VALUE
} Includes;
