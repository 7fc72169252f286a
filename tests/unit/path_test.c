// Paths as text, Windows' among them.
#include "../support/testing.h"
#include "syntax/path.h"

// The folders in which a file's packages are looked for, up to four.
static const char *ancestors(const char *file) {
  Arena *arena = arena_create(NULL);
  const char *all = "", *folder = folder_of(arena, file);
  for (int i = 0; folder && i < 4; i++) {
    all = printed("%s[%s]", all, folder);
    folder = parent_folder(arena, folder);
  }
  arena_destroy(arena);
  return all;
}

static void folders_lead_up_to_a_root(void **state) {
  (void)state;
  assert_string_equal(ancestors("/a//b/x"), "[/a//b/][/a//][/]");
  assert_string_equal(ancestors("./a/./x"), "[./a/./][./][../][../../]");
  assert_string_equal(ancestors("a/x"), "[a/][][../][../../]");
  assert_string_equal(ancestors("C:\\a\\b/x"), "[C:\\a\\b/][C:\\a\\][C:\\]");
  assert_string_equal(ancestors("c:/a/x"), "[c:/a/][c:/]");
}

static void a_drive_is_absolute(void **state) {
  (void)state;
  Arena *arena = arena_create(NULL);
  assert_string_equal(join_path(arena, "a/", "C:/x"), "C:/x");
  assert_string_equal(join_path(arena, "a/", ".//./c:x"), "a/c:x");
  arena_destroy(arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(folders_lead_up_to_a_root),
                                     cmocka_unit_test(a_drive_is_absolute)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
