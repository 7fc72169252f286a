#include "shell.h"

#include <stdlib.h>
#include <string.h>

#include "process.h"

char *shell_output(const char *folder, const char *script) {
  Outcome outcome = run_shell(folder, script);
  if (outcome.status != 0)
    fail_test("%s\nexited with %d:\n%s%s", script, outcome.status, outcome.output, outcome.errors);
  return outcome.output;
}

void put_warpc_on_path(void) {
  const char *program = warpc_path();
  int folder_length = (int)(strrchr(program, '/') - program);
  setenv("PATH", printed("%.*s:%s", folder_length, program, getenv("PATH")), 1);
  unsetenv("MAKEFLAGS");
  unsetenv("MAKELEVEL");
}
