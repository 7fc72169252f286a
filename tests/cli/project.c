#include "project.h"

static const char *folder;

int start_project(void **state) {
  (void)state;
  if (!folder) put_warpc_on_path();
  folder = scratch_folder();
  put_file("wave.warp", WAVE);
  put_file("bad.warp", "float k = 2.0;\noffset.x = k * postion.y;\n");
  put_file("unused.warp", "uniform float spare;\noffset.x = position.y;\n");
  put_file("old.vert", OLD_TEXT);
  return 0;
}

const char *project_path(const char *name) { return path_in(folder, name); }

void put_file(const char *name, const char *text) { save_text(project_path(name), text); }

char *file_text(const char *name) { return load_text(project_path(name)); }

char *project_listing(void) { return succeeds("ls -A"); }

Outcome typed(const char *line) { return run_shell(folder, line); }

char *succeeds(const char *line) {
  Outcome outcome = typed(line);
  if (outcome.status != 0 || *outcome.errors)
    fail_test("%s\nexited with %d:\n%s", line, outcome.status, outcome.errors);
  return outcome.output;
}

char *fails(const char *line, int status, const char *words) {
  Outcome outcome = typed(line);
  if (outcome.status != status || *outcome.output)
    fail_test("%s\nshould exit with %d and no output, but exited with %d:\n%s%s", line, status,
              outcome.status, outcome.output, outcome.errors);
  assert_contains(outcome.errors, words);
  return outcome.errors;
}
