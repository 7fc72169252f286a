// --template and --print-template.
#include "project.h"

static void a_printed_template_gives_the_same_output(void **state) {
  (void)state;
  for (const char **target = split_at(TARGET_NAMES, " "); *target; target++) {
    succeeds(printed("warpc --print-template -t %s >own.txt", *target));
    assert_string_equal(succeeds(printed("warpc wave.warp -t %s --template own.txt", *target)),
                        succeeds(printed("warpc wave.warp -t %s", *target)));
  }
}

static void a_template_can_rename_the_inputs(void **state) {
  (void)state;
  succeeds("warpc --print-template | sed s/aPosition/vertexPosition/g >own.vert");
  const char *shader = succeeds("warpc wave.warp --template own.vert");
  assert_contains(shader, "in vec3 vertexPosition;");
  assert_lacks(shader, "aPosition");
  fails("warpc --template own.vert -e 'uniform vec3 vertexPosition; vertexPosition'", 1,
        "vertexPosition");
}

static void a_mistake_in_a_template_is_shown_at_its_line(void **state) {
  (void)state;
  static const char *const cases[][2] = {
      {"{{wrap}}", "wrap"},        {"{{#if sunny}}{{/if}}", "sunny"},
      {"{{#if world}}", "if"},     {"{{/if}}", "if"},
      {"{{name|shout}}", "shout"}, {"{{include missing.js}}", "missing.js"},
      {"{{source}}", "filter"},
  };
  for (int i = 0; i < LENGTH_OF(cases); i++) {
    put_file("own.vert", printed("{{version}}\n\n%s\nvoid main() {}\n", cases[i][0]));
    const char *message =
        fails("warpc wave.warp --template own.vert -o old.vert", 1, "own.vert:3:");
    assert_contains(split_at(message, "\n")[0], cases[i][1]);
  }
  assert_string_equal(file_text("old.vert"), OLD_TEXT);
}

static void a_template_that_glslang_rejects_exits_with_3(void **state) {
  (void)state;
  succeeds("warpc --print-template | sed s/gl_Position/gl_Place/ >own.vert");
  const char *message = fails("warpc wave.warp --template own.vert -o old.vert", 3, "gl_Place");
  assert_contains(message, "template");
  assert_string_equal(file_text("old.vert"), OLD_TEXT);
  assert_contains(succeeds("warpc wave.warp --template own.vert --no-validate"), "gl_Place");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(a_printed_template_gives_the_same_output, start_project),
      cmocka_unit_test_setup(a_template_can_rename_the_inputs, start_project),
      cmocka_unit_test_setup(a_mistake_in_a_template_is_shown_at_its_line, start_project),
      cmocka_unit_test_setup(a_template_that_glslang_rejects_exits_with_3, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
