// The files that embed.sh builds into the binary.
#pragma once

typedef struct {
  const char *path;
  const unsigned char *text;
} EmbeddedFile;

// Each ends with a null path.
extern const EmbeddedFile embedded_files[]; // of templates/ and src/, by their paths in the project
extern const EmbeddedFile bundled_files[];  // that src/runtime/runtime.mk makes, by their names

const char *find_embedded(const EmbeddedFile *files, const char *path); // null if it is not there

static inline const char *embedded_text(const char *path) {
  return find_embedded(embedded_files, path);
}
