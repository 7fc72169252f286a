// --check and dependency files: what a build needs.
#include <string.h>

#include "project.h"

static void check_writes_nothing(void **state) {
  (void)state;
  const char *before = project_listing();
  assert_string_equal(succeeds("warpc --check wave.warp"), "");
  fails("warpc --check bad.warp", 1, "postion");
  fails("warpc --check wave.warp -o new.vert --reflect new.json -MD", 1, "new.vert");
  assert_string_equal(project_listing(), before);
}

static void check_reports_every_failing_file(void **state) {
  (void)state;
  put_file("worse.warp", "offset = 1 +;\n");
  const char *message =
      fails("warpc --check bad.warp wave.warp worse.warp wave.warp", 1, "bad.warp:2:");
  assert_contains(message, "worse.warp:1:");
  assert_lacks(message, "wave.warp");
  assert_contains(fails("warpc --check missing.warp bad.warp", 2, "missing.warp"), "bad.warp:2:");
}

static void checked_files_do_not_share_names(void **state) {
  (void)state;
  put_file("defines.warp", "#define amount oops\nfloat k = 1.0;\noffset.x = k;\n");
  succeeds("warpc --check defines.warp wave.warp defines.warp");
}

static void check_finds_a_stale_output(void **state) {
  (void)state;
  const char *build = "warpc wave.warp -o a.vert --fragment a.frag --reflect a.json";
  const char *check = printed("%s --check", build);
  fails("warpc --check wave.warp -o old.vert", 1, "old.vert");
  assert_string_equal(file_text("old.vert"), OLD_TEXT);
  for (const char **output = split_at("a.vert a.frag a.json", " "); *output; output++) {
    succeeds(printed("%s && %s && echo >>%s", build, check, *output));
    fails(check, 1, *output);
  }
  fails(printed("%s && %s --depth 1", build, check), 1, "a.vert");
}

// The first rule of a dependency file, on one line.
static const char *first_rule(const char *name) {
  const char *joined = replaced(file_text(name), "\\\n", " "), *rule = "";
  for (const char **word = split_at(split_at(joined, "\n")[0], " "); *word; word++)
    rule = printed("%s%s%s", rule, *rule ? " " : "", *word);
  return rule;
}

static void dependencies_list_every_file_read(void **state) {
  (void)state;
  put_file("parts/outer.glsl", "#include \"inner.glsl\"\n#include \"inner.glsl\"\n");
  put_file("parts/inner.glsl", "#if 0\n#include \"skipped.glsl\"\n#endif\n");
  put_file("main.warp", "#include \"outer.glsl\"\noffset.x = noise(position);\n");
  succeeds("warpc main.warp -I parts -o out.vert -MD -MF first.d");
  assert_string_equal(first_rule("first.d"),
                      "out.vert: main.warp parts/outer.glsl parts/inner.glsl");
  succeeds("warpc --print-template >own.vert");
  succeeds("warpc wave.warp --template own.vert -MD -MF second.d -MT other");
  assert_contains(first_rule("second.d"), "other: ");
  assert_contains(first_rule("second.d"), "own.vert");
  // An empty rule lets Make go on after the include is deleted.
  assert_contains(file_text("first.d"), "\nparts/outer.glsl:\n");
  assert_contains(file_text("first.d"), "\nparts/inner.glsl:\n");
}

static void the_dependency_file_is_named_after_the_output(void **state) {
  (void)state;
  succeeds("warpc wave.warp -o out.vert -MD");
  assert_string_equal(first_rule("out.vert.d"), "out.vert: wave.warp");
  fails("warpc wave.warp -MD", 2, "-o FILE");
}

// Make is the judge: with -q it exits with 1 when the target is out of date.
static int make_verdict(const char *include, const char *date) {
  Outcome touch =
      run_command((Command){.arguments = WORDS("touch", "-d", date, project_path(include))});
  assert_status(touch, 0);
  return typed("make -q 'a $#.vert'").status;
}

static void make_understands_awkward_names(void **state) {
  (void)state;
  put_file("Makefile", "%.vert:\n\tfalse\ninclude out.d\n");
  succeeds("touch -d yesterday i"); // which `[id]` matches
  for (const char **name = split_at("two words/cost${x}/#1/it's/é/a:b/100%/a&/a /[id]", "/"); *name;
       name++) {
    put_file(*name, "");
    put_file("main.warp", printed("#include \"%s\"\noffset.x = time;\n", *name));
    succeeds("warpc main.warp -o 'a $#.vert' -MD -MF out.d");
    if (make_verdict(*name, "yesterday") != 0 || make_verdict(*name, "tomorrow") != 1)
      fail_test("Make misreads this:\n%s", file_text("out.d"));
  }
}

static bool ninja_would_rebuild(const char *include, const char *date) {
  succeeds(printed("touch -d %s '%s'", date, include));
  return !strstr(succeeds("ninja -n"), "no work to do");
}

static void ninja_understands_awkward_names(void **state) {
  (void)state;
  const char *rule = "rule warp\n  command = warpc $in -o $out -MD -MF out.d\n  depfile = out.d\n";
  const char *builds[] = {"build a$ $$#.vert: warp main.warp\n",
                          "  deps = gcc\nbuild 5%.vert: warp main.warp\n"};
  const char *names = "two words|cost${x}|#1|é|a:b|100%|5%/a|@a/b+c|[slug]/a";
  for (int i = 0; i < LENGTH_OF(builds); i++) {
    put_file("build.ninja", printed("%s%s", rule, builds[i]));
    for (const char **name = split_at(names, "|"); *name; name++) {
      put_file(*name, "");
      put_file("main.warp", printed("#include \"%s\"\noffset.x = time;\n", *name));
      succeeds("ninja -t clean && ninja");
      if (ninja_would_rebuild(*name, "yesterday") || !ninja_would_rebuild(*name, "tomorrow"))
        fail_test("Ninja misreads '%s'", *name);
    }
  }
}

static void a_newline_in_a_name_never_starts_a_rule(void **state) {
  (void)state;
  put_file("a\nall: b\n.warp", WAVE);
  fails("warpc a?all*.warp -o out.vert -MD", 2, "dependency");
  assert_false(path_exists(project_path("out.vert")));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(check_writes_nothing, start_project),
      cmocka_unit_test_setup(check_reports_every_failing_file, start_project),
      cmocka_unit_test_setup(checked_files_do_not_share_names, start_project),
      cmocka_unit_test_setup(check_finds_a_stale_output, start_project),
      cmocka_unit_test_setup(dependencies_list_every_file_read, start_project),
      cmocka_unit_test_setup(the_dependency_file_is_named_after_the_output, start_project),
      cmocka_unit_test_setup(make_understands_awkward_names, start_project),
      cmocka_unit_test_setup(ninja_understands_awkward_names, start_project),
      cmocka_unit_test_setup(a_newline_in_a_name_never_starts_a_rule, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
