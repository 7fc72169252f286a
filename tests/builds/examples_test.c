// The Make and CMake projects of docs/examples rebuild exactly the shaders that they must.
#include "../support/files.h"
#include "../support/shell.h"

typedef struct {
  const char *name, *build;
} Project;

// Files' clocks tick coarsely, so this waits until a later change is sure to look newer.
static const char *const mark_time =
    "touch mark; until [ -n \"$(find tick -newer mark 2>/dev/null)\" ]; do touch tick; done";

// The shaders that a build writes after the `change` script has run.
static const char *rebuilt(const char *folder, const Project *project, const char *change) {
  shell_output(folder, printed("set -e; %s\n%s\n%s", mark_time, change, project->build));
  return shell_output(folder, "find build -name '*.vert' -newer mark -printf '%f\\n' | sort");
}

static void rebuilds_what_changed(void **state) {
  const Project *project = *state;
  const char *folder = path_in(scratch_folder(), "my game");
  shell_output(NULL, printed("cp -R docs/examples/%s '%s'", project->name, folder));
  assert_string_equal(rebuilt(folder, project, ""), "flag.vert\ngrass.vert\njelly.vert\n");
  assert_string_equal(rebuilt(folder, project, ""), "");
  assert_string_equal(rebuilt(folder, project, "touch shaders/wind.glsl"),
                      "flag.vert\ngrass.vert\n");
  assert_string_equal(rebuilt(folder, project, "touch shaders/jelly.warp"), "jelly.vert\n");
  const char *rename_include = "mv shaders/wind.glsl 'shaders/sea breeze.glsl'\n"
                               "sed -i 's/wind/sea breeze/' shaders/flag.warp shaders/grass.warp";
  assert_string_equal(rebuilt(folder, project, rename_include), "flag.vert\ngrass.vert\n");
  assert_string_equal(rebuilt(folder, project, ""), "");
  assert_string_equal(rebuilt(folder, project, "touch shaders/sea*"), "flag.vert\ngrass.vert\n");
}

int main(void) {
  put_warpc_on_path();
  Project make = {"make", "make"};
  Project cmake = {"cmake", "[ -d build ] || cmake -B build -G Ninja; cmake --build build"};
  const struct CMUnitTest tests[] = {
      {"make", rebuilds_what_changed, .initial_state = &make},
      {"cmake", rebuilds_what_changed, .initial_state = &cmake},
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
