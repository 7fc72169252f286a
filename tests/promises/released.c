#include "released.h"

#include <stdlib.h>
#include <string.h>

#include "../support/files.h"
#include "../support/shell.h"

bool is_recording(void) { return getenv("RECORD_WITH") != NULL; }

void choose_compiler(void) {
  const char *recorder = getenv("RECORD_WITH");
  if (recorder) setenv("WARPC", recorder, 1);
  put_warpc_on_path();
}

const char *released_project(void) {
  const char *folder = scratch_folder();
  shell_output(NULL, printed("cp -R %s/warps/. %s/templates/. '%s'", RELEASED, RELEASED, folder));
  return folder;
}

const char *after_prefix(const char *line, const char *prefix) {
  size_t length = strlen(prefix);
  if (strncmp(line, prefix, length) != 0) return NULL;
  return line + length;
}
