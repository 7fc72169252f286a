#include "support/embedded.h"

#include "support/text.h"

const char *embedded_text(const char *path) {
  for (const EmbeddedFile *file = embedded_files; file->path; file++)
    if (equal(file->path, path)) return (const char *)file->text;
  return NULL;
}
