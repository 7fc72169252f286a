// `make install`, `make uninstall` and `make deb`.
#include "../support/files.h"
#include "../support/process.h"
#include "../support/shell.h"
#include "installed.h"

static void make_with(const char *goal, const char *setting) {
  assert_status(run_command((Command){.arguments = WORDS("make", goal, setting)}), 0);
}

static const char *files_under(const char *folder) {
  return shell_output(folder, "find . -type f -printf '%m %P\\n' | sort");
}

static void install_honours_destdir(void **state) {
  (void)state;
  const char *root = path_in(scratch_folder(), "staging area");
  shell_output(NULL, printed("umask 077; make install DESTDIR='%s' PREFIX=/opt/tools", root));
  const char *files = files_under(path_in(root, "opt/tools"));
  assert_contains(files, "755 bin/warpc\n");
  assert_contains(files, "644 share/man/man1/warpc.1\n");
  assert_contains(files, "644 share/bash-completion/completions/warpc\n");
  assert_contains(files, "644 share/zsh/site-functions/_warpc\n");
  assert_contains(files, "644 share/doc/warpc/library.md\n");
  assert_string_equal(shell_output(root, "find . -type d ! -perm -755"), "");
  assert_lacks(load_text(path_in(root, "opt/tools/share/man/man1/warpc.1")), "@VERSION@");
  assert_runs_every_target(path_in(root, "opt/tools/bin/warpc"));
}

static void uninstall_removes_only_what_was_installed(void **state) {
  (void)state;
  const char *prefix = path_in(scratch_folder(), "my tools");
  save_text(path_in(prefix, "bin/other"), "");
  save_text(path_in(prefix, "share/doc/warpc/notes.txt"), "");
  const char *before = files_under(prefix);
  make_with("install", printed("PREFIX=%s", prefix));
  assert_true(path_exists(path_in(prefix, "bin/warpc")));
  make_with("uninstall", printed("PREFIX=%s", prefix));
  assert_string_equal(files_under(prefix), before);
  assert_false(path_exists(path_in(prefix, "share/doc/warpc/examples")));
}

static void debian_package_works(void **state) {
  (void)state;
  const char *folder = scratch_folder();
  make_with("deb", printed("PACKAGE_DIR=%s", folder));
  assert_contains(shell_output(folder, "dpkg-deb --field warpc_*.deb Depends"), "libc6");
  const char *version = shell_output(folder, "dpkg-deb --field warpc_*.deb Version");
  assert_contains(WARPC_IN(NULL, "--version").output, version);
  shell_output(folder, "dpkg-deb --extract warpc_*.deb root");
  const char *files = files_under(path_in(folder, "root"));
  assert_contains(files, "644 usr/share/man/man1/warpc.1.gz\n");
  assert_contains(files, "644 usr/share/zsh/vendor-completions/_warpc\n");
  assert_runs_every_target(path_in(folder, "root/usr/bin/warpc"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(install_honours_destdir),
      cmocka_unit_test(uninstall_removes_only_what_was_installed),
      cmocka_unit_test(debian_package_works),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
