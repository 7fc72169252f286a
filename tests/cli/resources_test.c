// With a small stack warpc still works, and with little memory it says so and writes nothing.
#include <string.h>

#include "project.h"
#include "support/bounds.h"

static const char *nested(const char *opening, const char *core, const char *closing, int depth) {
  const char *marks = printed("%*s", depth, "");
  return printed("%s%s%s", replaced(marks, " ", opening), core, replaced(marks, " ", closing));
}

// Calls whose bodies are deep too, up to the limit on both together.
static const char *deep_calls(void) {
  const char *text = "float f0(float x) { return x; }\n";
  for (int i = 0; i < 3; i++) {
    const char *body = nested("sin(", printed("f%d(x)", i), ")", LIMIT_CALL_NESTING / 3 - 20);
    text = printed("%sfloat f%d(float x) { return %s; }\n", text, i + 1, body);
  }
  return printed("%soffset.x = f3(position.y);", text);
}

static void the_deepest_warps_compile_with_any_stack(void **state) {
  (void)state;
  const char *warps[] = {
      deep_calls(),
      printed("offset.x = %s;", nested("sin(", "position.y", ")", LIMIT_NESTING - 10)),
      printed("float f(float x) { return x; }\noffset.x = %s;",
              nested("f(", "position.y", ")", LIMIT_NESTING - 10)),
      nested("if (position.y < 0.5) ", "offset.x = time;", "", LIMIT_NESTING - 10)};
  for (int i = 0; i < LENGTH_OF(warps); i++) {
    put_file("deep.warp", warps[i]);
    const char *expected = succeeds("warpc -w deep.warp");
    assert_string_equal(succeeds("ulimit -s 2048; warpc -w deep.warp"), expected);
    assert_string_equal(succeeds("ulimit -s 128; warpc -w deep.warp"), expected);
  }
}

// A sanitizer reserves terabytes of addresses, and cannot start under a limit on them.
#ifndef WARPC_SANITIZE
enum { MEGABYTE = 1024, MOST_MEMORY = 1024 * MEGABYTE }; // in the units of ulimit

static Outcome with_memory(int limit, const char *line) {
  return typed(printed("ulimit -v %d; %s", limit, line));
}

// Raises the limit from where the program first loads to where the command first succeeds.
static void assert_ends_cleanly(const char *line, int step) {
  int limit = MEGABYTE, failures = 0;
  while (limit < MOST_MEMORY && with_memory(limit, "warpc --version").status != 0)
    limit += MEGABYTE;
  const char *listing = project_listing();
  for (; limit < MOST_MEMORY; limit += step, failures++) {
    Outcome outcome = with_memory(limit, line);
    if (outcome.status == 0) break;
    assert_status(outcome, 2);
    assert_string_equal(outcome.errors, "warpc: error: out of memory\n");
    assert_string_equal(project_listing(), listing);
    assert_string_equal(file_text("old.vert"), OLD_TEXT);
  }
  assert_true(failures > 0);
  const char *limited = file_text("old.vert");
  put_file("old.vert", OLD_TEXT);
  succeeds(line);
  assert_string_equal(limited, file_text("old.vert"));
}

static void memory_runs_out_as_glslang_starts(void **state) {
  (void)state;
  assert_ends_cleanly("warpc wave.warp --std 450 -o old.vert --reflect a.json", MEGABYTE);
}

static void memory_runs_out_as_glslang_reads(void **state) {
  (void)state;
  put_file("long.warp", "for (int i = 0; i < 6000; i++) offset.x += sin(i * position.y + time);");
  assert_ends_cleanly("warpc long.warp -o old.vert --fragment a.frag", 4 * MEGABYTE);
}

static void memory_runs_out_on_an_included_file(void **state) {
  (void)state;
  put_file("wide.glsl", printed("%*s", LIMIT_SOURCE_BYTES / 2, WAVE));
  put_file("wide.warp", "#include \"wide.glsl\"\n");
  assert_ends_cleanly("warpc wide.warp --no-validate -o old.vert", MEGABYTE);
}
#endif

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(the_deepest_warps_compile_with_any_stack, start_project),
#ifndef WARPC_SANITIZE
      cmocka_unit_test_setup(memory_runs_out_as_glslang_starts, start_project),
      cmocka_unit_test_setup(memory_runs_out_as_glslang_reads, start_project),
      cmocka_unit_test_setup(memory_runs_out_on_an_included_file, start_project),
#endif
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
