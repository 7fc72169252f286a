// Whole outputs, kept for reading in review, and the size of each example. After a deliberate
// change, UPDATE_GOLDEN=1 rewrites the files.
#include <stdio.h>

#include "../support/files.h"
#include "../support/testing.h"
#include "compiled.h"

#define SINE "offset = vec3(0.5 * sin(0.005 * millis + 2 * position.y), 0, 0);"

static void assert_golden(const char *name, const char *text) {
  const char *path = printed("tests/unit/golden/%s", name);
  if (number_setting("UPDATE_GOLDEN", 0)) save_text(path, text);
  assert_string_equal(text, load_text(path));
}

static const char *example(const char *name) {
  return load_text(printed("docs/examples/%s.warp", name));
}

static void splices(void **state) {
  (void)state;
  WarpcOptions options = test_options();
  options.target = "splice";
  assert_golden("sine.glsl", compiled(options, SINE).output);
  options.depth = 1;
  assert_golden("sine_depth_1.glsl", compiled(options, SINE).output);
}

static void shaders(void **state) {
  (void)state;
  WarpcOptions options = test_options();
  assert_golden("twist.vert", compiled(options, example("twist")).output);
  options.language = "450";
  options.cites_source = true;
  assert_golden("genie_450.vert", compiled(options, example("genie")).output);
}

static void functions(void **state) {
  (void)state;
  WarpcOptions options = test_options();
  options.target = "function";
  options.language = "wgsl";
  options.name = "bulge";
  assert_golden("bulge.wgsl", compiled(options, example("bulge")).output);
}

static void operation_counts(void **state) {
  (void)state;
  const char *table = "example: exact, differences, none\n";
  for (const char **name = split_at("blob bulge cloth flatten genie ocean sines twist wiggle", " ");
       *name; name++) {
    WarpcOptions options = test_options();
    int exact = compiled(options, example(*name)).operations;
    options.normals = WARPC_NORMALS_DIFFERENCES;
    int differences = compiled(options, example(*name)).operations;
    options.normals = WARPC_NORMALS_NONE;
    table = printed("%s%s: %d, %d, %d\n", table, *name, exact, differences,
                    compiled(options, example(*name)).operations);
    assert_true(exact < differences);
  }
  assert_golden("operations.txt", table);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(splices), cmocka_unit_test(shaders),
                                     cmocka_unit_test(functions),
                                     cmocka_unit_test(operation_counts)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
