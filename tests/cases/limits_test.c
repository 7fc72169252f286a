// Past each limit warpc refuses and names the limit. Just inside, it does not run out of stack.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "../support/files.h"
#include "../support/process.h"
#include "support/bounds.h"

// `count` copies of the piece, with @ as the number of each copy and ` as the next number.
static const char *repeated(const char *piece, int count) {
  char *text = NULL;
  size_t length = 0;
  FILE *stream = open_memstream(&text, &length);
  for (int i = 0; i < count; i++)
    for (const char *at = piece; *at; at++)
      if (*at == '@' || *at == '`')
        fprintf(stream, "%d", i + (*at == '`'));
      else
        fputc(*at, stream);
  fclose(stream);
  const char *kept = printed("%s", text);
  free(text);
  return kept;
}

static const char *nested(const char *opening, const char *core, const char *closing, int depth) {
  return printed("%s%s%s", repeated(opening, depth), core, repeated(closing, depth));
}

static const char *moving_x(const char *value) { return printed("offset.x = %s;", value); }

static Outcome compile_text(const char *source) {
  return run_warpc((Command){WORDS("-", "-w"), .input = source});
}

static void assert_refusal(Outcome outcome, int limit) {
  assert_status(outcome, 1);
  assert_contains(outcome.errors, "limit");
  assert_contains(outcome.errors, printed(" %d", limit));
  assert_in_range(strlen(outcome.errors), 1, 4000);
}

static void assert_refused(const char *source, int limit) {
  assert_refusal(compile_text(source), limit);
}
static void assert_refused_when_flat(const char *source, int limit) {
  assert_refusal(run_warpc((Command){WORDS("-", "-w", "--flatten"), .input = source}), limit);
}

static void assert_accepted(const char *source) { assert_status(compile_text(source), 0); }

static void source_size(void **state) {
  (void)state;
  assert_accepted(printed("%-*s", LIMIT_SOURCE_BYTES / 100 * 99, "offset.x = time;"));
  assert_refused(printed("%-*s", LIMIT_SOURCE_BYTES + 1, "offset.x = time;"),
                 LIMIT_SOURCE_BYTES >> 20);
}

static void tokens(void **state) {
  (void)state;
  assert_refused(
      printed("#define M0 time\n%soffset.x = M50;", repeated("#define M` M@ + M@\n", 50)),
      LIMIT_TOKENS);
  assert_refused(printed("#define M0\n%soffset.x = 1 M50;", repeated("#define M` M@ M@\n", 50)),
                 LIMIT_TOKENS);
  assert_refused(printed("#define T(x) x + x\n%s", moving_x(nested("T(", "time", ")", 50))),
                 LIMIT_TOKENS);
}

static void include_depth(void **state) {
  (void)state;
  const char *folder = scratch_folder();
  for (int i = 0; i <= LIMIT_INCLUDE_DEPTH; i++)
    save_text(path_in(folder, printed("%d", i)), printed("#include \"%d\"\n", i + 1));
  save_text(path_in(folder, printed("%d", LIMIT_INCLUDE_DEPTH + 1)), "offset.x = time;");
  assert_status(WARPC_IN(folder, "2"), 0);
  assert_refusal(WARPC_IN(folder, "0"), LIMIT_INCLUDE_DEPTH);
}

static void macro_depth(void **state) {
  (void)state;
  const char *start = "#define SAME(x) x\n";
  assert_accepted(
      printed("%s%s", start, moving_x(nested("SAME(", "time", ")", LIMIT_MACRO_DEPTH - 2))));
  assert_refused(
      printed("%s%s", start, moving_x(nested("SAME(", "time", ")", LIMIT_MACRO_DEPTH + 2))),
      LIMIT_MACRO_DEPTH);
  assert_refused(printed("#if %s\n#endif", nested("(", "1", ")", 100000)), LIMIT_MACRO_DEPTH);
}

static void nesting(void **state) {
  (void)state;
  static const struct {
    const char *start, *opening, *core, *closing;
  } ways[] = {
      {"offset.x = ", "sin(", "position.y", ")"},
      {"offset.x = ", "- ", "position.y", ""},
      {"offset.x = ", "time < @.5 ? position.y : ", "0", ""},
      {"offset = ", "", "position", ".yzx"},
      {"float a; offset.x = ", "a = ", "position.y", ""},
      {"", "{", "offset.x = time;", "}"},
      {"", "if (position.y < @.5) ", "offset.x = time", ""},
  };
  for (int i = 0; i < LENGTH_OF(ways); i++) {
    const char *inside = nested(ways[i].opening, ways[i].core, ways[i].closing, LIMIT_NESTING - 10);
    const char *past = nested(ways[i].opening, ways[i].core, ways[i].closing, 50 * LIMIT_NESTING);
    assert_accepted(printed("%s%s;", ways[i].start, inside));
    assert_refused(printed("%s%s;", ways[i].start, past), LIMIT_NESTING);
  }
}

static void a_flat_sum_is_not_nesting(void **state) {
  (void)state;
  assert_accepted(
      moving_x(printed("0%s", repeated(" + sin(position.y * @.5)", 2 * LIMIT_NESTING))));
}

static const char *call_chain(int length) {
  return printed("float f0(float x) { return sin(x); }\n%soffset.x = f%d(position.y);",
                 repeated("float f`(float x) { return f@(x); }\n", length), length);
}

static void call_nesting(void **state) {
  (void)state;
  assert_accepted(call_chain(LIMIT_CALL_NESTING / 5));
  assert_refused(call_chain(LIMIT_CALL_NESTING), LIMIT_CALL_NESTING);
}

static void array_size(void **state) {
  (void)state;
  assert_accepted(printed("float a[%d]; a[7] = time; offset.x = a[7];", LIMIT_ARRAY_SCALARS));
  assert_refused(printed("vec2 a[%d]; offset.xy = a[0];", LIMIT_ARRAY_SCALARS / 2 + 1),
                 LIMIT_ARRAY_SCALARS);
  assert_refused("mat4 a[2147483647]; offset.x = time;", LIMIT_ARRAY_SCALARS);
  assert_refused(printed("struct S0 { vec4 a; };\n%soffset.x = time;",
                         repeated("struct S` { S@ a, b; };\n", 16)),
                 LIMIT_ARRAY_SCALARS);
}

static void live_values(void **state) {
  (void)state;
  const char *array =
      printed("float a@[%d]; a@[1] = time; offset.x += a@[1];\n", LIMIT_ARRAY_SCALARS);
  assert_refused(repeated(array, 2 + LIMIT_LIVE_SCALARS / LIMIT_ARRAY_SCALARS), LIMIT_LIVE_SCALARS);
}

static void loop_iterations(void **state) {
  (void)state;
  assert_accepted(
      printed("for (int i = 0; i < %d; i++) offset.x += 1;", LIMIT_LOOP_ITERATIONS - 1));
  assert_refused("while (true) offset.x += 1;", LIMIT_LOOP_ITERATIONS);
}

static void work(void **state) {
  (void)state;
  assert_refused(printed("%s {} offset.x = time;", repeated("for (int i@ = 0; i@ < 99; i@++) ", 6)),
                 LIMIT_WORK);
  assert_refused(printed("void f0() {}\n%sf50(); offset.x = time;",
                         repeated("void f`() { f@(); f@(); }\n", 50)),
                 LIMIT_WORK);
}

static const char *sines(int count) {
  return printed("for (int i = 0; i < %d / 10; i++) for (int j = 0; j < 10; j++) position.x = "
                 "sin(position.x);",
                 count);
}

static void operations(void **state) {
  (void)state;
  // Each sine needs a cosine and a product for its slope.
  assert_status(run_warpc((Command){WORDS("-", "--no-validate", "--flatten"),
                                    .input = sines(LIMIT_OPERATIONS / 3 - 100)}),
                0);
  assert_refused_when_flat(sines(LIMIT_OPERATIONS / 3 + 100), LIMIT_OPERATIONS);
}

static void values(void **state) {
  (void)state;
  assert_refused_when_flat(sines(LIMIT_VALUES + 100), LIMIT_VALUES);
  assert_accepted(sines(LIMIT_VALUES + 100));
  assert_refused_when_flat(
      "for (int i = 0; i < 60000; i++) position = sin(position * position.yzx);\n"
      "offset = curl(position);",
      LIMIT_GRAPH_NODES);
}

static void remembered_changes(void **state) {
  (void)state;
  const char *opening = "if (time < @.5) { c = a; a = b; b = c; ";
  assert_refused(
      printed("float a[%d], b[a.length()], c[a.length()];\n"
              "for (int i = 0; i < a.length(); i++) a[i] = time;\n%s",
              LIMIT_ARRAY_SCALARS,
              nested(opening, "offset.x = time;", "}", 1 + LIMIT_CHANGES / LIMIT_ARRAY_SCALARS)),
      LIMIT_CHANGES);
}

static const char *struct_in_struct(int depth) {
  return printed("struct S0 { float a; };\n%sS%d s; offset.x = time;",
                 repeated("struct S` { S@ a; };\n", depth), depth);
}

static void structs(void **state) {
  (void)state;
  const char *wide = "struct S { $ }; S s; offset.x = s.a0;";
  assert_accepted(replaced(wide, "$", repeated("float a@;", LIMIT_FIELDS)));
  assert_refused(replaced(wide, "$", repeated("float a@;", LIMIT_FIELDS + 1)), LIMIT_FIELDS);
  assert_accepted(struct_in_struct(LIMIT_TYPE_NESTING - 2));
  assert_refused(struct_in_struct(LIMIT_TYPE_NESTING + 2), LIMIT_TYPE_NESTING);
}

static void placeholders(void **state) {
  (void)state;
  const char *folder = scratch_folder();
  save_text(path_in(folder, "many.txt"), repeated("{{name}}\n", LIMIT_PLACEHOLDERS + 1));
  assert_refusal(WARPC_IN(folder, "-e", "position", "--template", "many.txt"), LIMIT_PLACEHOLDERS);
}

static void overloads(void **state) {
  (void)state;
  const char *overload = "float f(float a[`]) { return a[0]; }\n",
             *use = "offset.x = f(float[](time));";
  assert_accepted(printed("%s%s", repeated(overload, LIMIT_OVERLOADS), use));
  assert_refused(printed("%s%s", repeated(overload, LIMIT_OVERLOADS + 1), use), LIMIT_OVERLOADS);
}

static void name_length(void **state) {
  (void)state;
  const char *uniform = "uniform float $; offset.x = $;",
             *local = "float $ = sin(time); offset = vec3($);";
  assert_accepted(replaced(uniform, "$", repeated("a", LIMIT_INTERFACE_NAME)));
  assert_refused(replaced(uniform, "$", repeated("a", LIMIT_INTERFACE_NAME + 1)),
                 LIMIT_INTERFACE_NAME);
  assert_accepted(replaced(local, "$", repeated("a", 100000)));
}

static int occurrences(const char *text, const char *part) {
  return (int)((strlen(text) - strlen(replaced(text, part, ""))) / strlen(part));
}

static void diagnostics(void **state) {
  (void)state;
  const char *errors = compile_text(repeated("offset.x += lost@;\n", 10 * LIMIT_ERRORS)).errors;
  assert_int_equal(occurrences(errors, " error: "), LIMIT_ERRORS);
  assert_contains(errors, "too many errors");
  const char *unused =
      printed("%soffset.x = time;", repeated("uniform float u@;\n", 2 * LIMIT_WARNINGS));
  Outcome warned = run_warpc((Command){WORDS("-"), .input = unused});
  assert_status(warned, 0);
  assert_int_equal(occurrences(warned.errors, " warning: "), LIMIT_WARNINGS);
}

// A sanitizer holds on to freed memory, so only the ordinary build can tell.
#ifndef WARPC_SANITIZE
static void no_run_needed_a_gigabyte(void **state) {
  (void)state;
  struct rusage usage;
  assert_int_equal(getrusage(RUSAGE_CHILDREN, &usage), 0);
  assert_in_range(usage.ru_maxrss, 1, 1 << 20);
}
#endif

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(source_size),
      cmocka_unit_test(tokens),
      cmocka_unit_test(include_depth),
      cmocka_unit_test(macro_depth),
      cmocka_unit_test(nesting),
      cmocka_unit_test(a_flat_sum_is_not_nesting),
      cmocka_unit_test(call_nesting),
      cmocka_unit_test(array_size),
      cmocka_unit_test(live_values),
      cmocka_unit_test(loop_iterations),
      cmocka_unit_test(work),
      cmocka_unit_test(operations),
      cmocka_unit_test(overloads),
      cmocka_unit_test(name_length),
      cmocka_unit_test(values),
      cmocka_unit_test(remembered_changes),
      cmocka_unit_test(structs),
      cmocka_unit_test(placeholders),
      cmocka_unit_test(diagnostics),
#ifndef WARPC_SANITIZE
      cmocka_unit_test(no_run_needed_a_gigabyte),
#endif
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
