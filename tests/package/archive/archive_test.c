// The archive of `make dist` builds and installs on a machine without re2c, Lemon or esbuild.
#include "../../support/files.h"
#include "../../support/shell.h"
#include "../installed.h"

// Fills the folder `tools` with links to every program on PATH but those three.
static const char *const link_tools =
    "mkdir tools; IFS=:\n"
    "for folder in $PATH; do ln -s \"$folder\"/* tools 2>/dev/null; done\n"
    "rm -f tools/re2c tools/lemon tools/esbuild";

static void archive_builds_without_generators(void **state) {
  (void)state;
  const char *folder = scratch_folder();
  shell_output(NULL, printed("make dist PACKAGE_DIR='%s'", folder));
  const char *listing = shell_output(folder, "tar -tf warpc-*.tar.gz");
  assert_lacks(listing, "node_modules");
  assert_lacks(listing, "/build/");
  shell_output(folder, link_tools);
  shell_output(folder, "tar -xf warpc-*.tar.gz && env -i PATH=\"$PWD/tools\" "
                       "make -C warpc-*/ -j\"$(nproc)\" install CFLAGS=-O0 "
                       "PREFIX=\"$PWD/installed\"");
  shell_output(folder, "rm -r warpc-*");
  assert_runs_every_target(path_in(folder, "installed/bin/warpc"));
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(archive_builds_without_generators)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
