// Ways to give input and options, wrong usage, and what is printed where.
#include <string.h>

#include "project.h"

static void every_kind_of_input_gives_the_same_shader(void **state) {
  (void)state;
  const char *shader = succeeds("warpc wave.warp --name warp");
  assert_contains(shader, "gl_Position");
  assert_string_equal(succeeds("warpc - <wave.warp"), shader);
  assert_string_equal(succeeds("cat wave.warp | warpc - -o -"), shader);
  assert_string_equal(succeeds("warpc -e \"$(cat wave.warp)\""), shader);
  assert_string_equal(succeeds("warpc wave.warp --name warp -o out.vert"), "");
  assert_string_equal(file_text("out.vert"), shader);
}

static void options_go_anywhere_and_either_way(void **state) {
  (void)state;
  const char *functions = succeeds("warpc wave.warp --target function --depth 1");
  assert_string_equal(succeeds("warpc --depth=1 --target=function wave.warp"), functions);
  assert_string_equal(succeeds("warpc -t function wave.warp --depth=1"), functions);
  assert_contains(succeeds("warpc -e '-position'"), "gl_Position");
}

static void output_holds_no_path_or_version(void **state) {
  (void)state;
  const char *version = split_at(succeeds("warpc --version"), " \n")[1];
  put_file("elsewhere/wave.warp", WAVE);
  for (const char **target = split_at(TARGET_NAMES, " "); *target; target++) {
    const char *output = succeeds(printed("warpc wave.warp -t %s", *target));
    assert_string_equal(succeeds(printed("warpc \"$PWD/elsewhere/wave.warp\" -t %s", *target)),
                        output);
    assert_lacks(output, version);
  }
}

static void help_and_version_go_to_standard_output(void **state) {
  (void)state;
  assert_contains(succeeds("warpc --help"), "--target");
  assert_string_equal(succeeds("warpc -h"), succeeds("warpc --help"));
  succeeds("warpc --version | grep -Eq '^warpc [0-9]+\\.[0-9]+\\.[0-9]+$'");
}

// The arguments, and words that the message must hold.
static const char *const wrong_usage[][2] = {
    {"", "input"},
    {"wave.warp --frobnicate", "--frobnicate"},
    {"wave.warp --tagret three", "--target"},
    {"wave.warp -o", "-o"},
    {"wave.warp -t unity", "unity"},
    {"wave.warp --std 120", "300es"},
    {"wave.warp --std wgsl", "function"},
    {"wave.warp --space view", "world"},
    {"wave.warp --depth deep", "deep"},
    {"wave.warp --depth -1", "-1"},
    {"wave.warp --depth 3x", "3x"},
    {"wave.warp --depth=", "--depth"},
    {"wave.warp --normals smooth", "smooth"},
    {"wave.warp --normals differences:0", "step"},
    {"wave.warp --normals differences:nan", "step"},
    {"wave.warp --fragment f.frag --shading toon", "toon"},
    {"wave.warp --color sometimes", "sometimes"},
    {"wave.warp --name 'a b'", "a b"},
    {"wave.warp --set amount", "--set"},
    {"wave.warp --check=yes", "--check"},
    {"wave.warp unused.warp", "input"},
    {"wave.warp -e position", "input"},
    {"--check wave.warp unused.warp -o old.vert", "input"},
    {"missing.warp", "missing.warp"},
    {".", "directory"},
    {"wave.warp --template missing.vert", "missing.vert"},
};

static void wrong_usage_exits_with_2_and_names_the_fault(void **state) {
  (void)state;
  const char *before = project_listing();
  for (int i = 0; i < LENGTH_OF(wrong_usage); i++)
    fails(printed("warpc %s", wrong_usage[i][0]), 2, wrong_usage[i][1]);
  assert_string_equal(project_listing(), before);
}

static void an_error_shows_its_line_and_exits_with_1(void **state) {
  (void)state;
  const char *message = fails("warpc bad.warp", 1, "bad.warp:2:16: error: ");
  const char **lines = split_at(message, "\n");
  assert_contains(lines[1], "offset.x = k * postion.y;");
  assert_int_equal(strcspn(lines[2], "^"), strstr(lines[1], "postion") - lines[1]);
  fails("warpc - <bad.warp", 1, ":2:16: error: ");
}

static void warnings_can_be_silenced_or_made_errors(void **state) {
  (void)state;
  Outcome outcome = typed("warpc unused.warp");
  assert_status(outcome, 0);
  assert_contains(outcome.errors, "unused.warp:1:15: warning: ");
  assert_string_equal(succeeds("warpc unused.warp -w"), outcome.output);
  fails("warpc unused.warp -Werror -o old.vert", 1, "spare");
  assert_string_equal(file_text("old.vert"), OLD_TEXT);
  fails("warpc bad.warp -w", 1, "postion");
}

// script(1) gives the command a terminal.
static const char *on_terminal(const char *line) {
  const char *shown = typed(printed("script -qc '%s' /dev/null", line)).output;
  assert_contains(shown, "postion");
  return shown;
}

static void colour_is_for_terminals_unless_asked(void **state) {
  (void)state;
  const char *escape = "\033[";
  assert_lacks(fails("TERM=xterm NO_COLOR= warpc bad.warp", 1, "error"), escape);
  fails("NO_COLOR=1 warpc bad.warp --color always", 1, escape);
  assert_lacks(fails("TERM=xterm NO_COLOR= warpc bad.warp --color auto", 1, "error"), escape);
  assert_contains(on_terminal("TERM=xterm NO_COLOR= warpc bad.warp"), escape);
  assert_lacks(on_terminal("TERM=xterm NO_COLOR=1 warpc bad.warp"), escape);
  assert_lacks(on_terminal("TERM=xterm NO_COLOR= warpc bad.warp --color never"), escape);
}

static void statistics_go_to_standard_error(void **state) {
  (void)state;
  Outcome outcome = typed("warpc wave.warp --stats");
  assert_string_equal(outcome.output, succeeds("warpc wave.warp"));
  assert_contains(outcome.errors, "operations: ");
  assert_contains(outcome.errors, " ms");
}

static void a_dump_goes_to_standard_error(void **state) {
  (void)state;
  Outcome outcome = typed("warpc -e 'offset.x = sin(position.y);' --dump check --dump lower");
  assert_string_equal(outcome.output, succeeds("warpc -e 'offset.x = sin(position.y);'"));
  assert_contains(outcome.errors, "== check\nblock\n  expression\n    assign = : float\n");
  assert_contains(outcome.errors, "= float sin %");
  assert_lacks(outcome.errors, "== derive");
  fails("warpc wave.warp --dump lowr", 2, "did you mean 'lower'?");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(a_dump_goes_to_standard_error, start_project),
      cmocka_unit_test_setup(every_kind_of_input_gives_the_same_shader, start_project),
      cmocka_unit_test_setup(options_go_anywhere_and_either_way, start_project),
      cmocka_unit_test_setup(output_holds_no_path_or_version, start_project),
      cmocka_unit_test_setup(help_and_version_go_to_standard_output, start_project),
      cmocka_unit_test_setup(wrong_usage_exits_with_2_and_names_the_fault, start_project),
      cmocka_unit_test_setup(an_error_shows_its_line_and_exits_with_1, start_project),
      cmocka_unit_test_setup(warnings_can_be_silenced_or_made_errors, start_project),
      cmocka_unit_test_setup(colour_is_for_terminals_unless_asked, start_project),
      cmocka_unit_test_setup(statistics_go_to_standard_error, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
