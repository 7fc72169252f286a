#include "support/embedded.h"

#include "support/text.h"

const char *find_embedded(const EmbeddedFile *files, const char *path) {
  for (const EmbeddedFile *file = files; file->path; file++)
    if (equal(file->path, path)) return (const char *)file->text;
  return NULL;
}
