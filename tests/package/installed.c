#include "installed.h"

#include "../support/files.h"
#include "../support/process.h"
#include "../support/shell.h"

void assert_runs_every_target(const char *program) {
  // This needs the library as well as the templates.
  const char *warp = "position = twist(position, vec3(0, 1, 0), noise(vec2(time)));";
  const char *folder = scratch_folder();
  for (const char **target = split_at(TARGET_NAMES, " "); *target; target++) {
    Outcome outcome = run_command((Command){WORDS(program, "-", "-t", *target), folder, warp});
    assert_status(outcome, 0);
    assert_string_equal(outcome.output, compiled_warp(warp, printed("-t %s", *target)));
  }
}
