// Files as people save them give the same shader as a clean file, and carets that line up.
#include <iconv.h>
#include <string.h>

#include "../support/files.h"
#include "../support/process.h"

#define MARK "\uFEFF"

static const char clean[] = "// Houle légère\n"
                            "#define RATE \\\n  3.0\n"
                            "uniform float amount = 0.5; /* on two\nlines */\n"
                            "offset.x = amount * sin(RATE * position.y);\n";

typedef struct {
  const char *bytes;
  size_t length;
} Bytes;

static Bytes encoded(const char *text, const char *encoding) {
  size_t left = strlen(text), size = 4 * left, room = size;
  char *bytes = pool_allocate(size), *from = (char *)text, *to = bytes;
  iconv_t converter = iconv_open(encoding, "UTF-8");
  iconv(converter, &from, &left, &to, &room);
  iconv_close(converter);
  assert_int_equal(left, 0);
  return (Bytes){bytes, size - room};
}

static Bytes plain(const char *text) { return (Bytes){text, strlen(text)}; }

static Outcome compile_saved(Bytes file, const char *input) {
  const char *folder = scratch_folder();
  save_bytes(path_in(folder, "saved.warp"), file.bytes, file.length);
  save_text(path_in(folder, "includes.warp"), "#include \"saved.warp\"\n");
  return WARPC_IN(folder, input);
}

static void assert_same_as_clean(Bytes file) {
  const char *inputs[] = {"saved.warp", "includes.warp"};
  for (int i = 0; i < LENGTH_OF(inputs); i++) {
    Outcome outcome = compile_saved(file, inputs[i]);
    assert_status(outcome, 0);
    assert_string_equal(outcome.errors, "");
    assert_string_equal(outcome.output, compile_saved(plain(clean), inputs[i]).output);
  }
}

static void any_encoding(void **state) {
  (void)state;
  const char *marked = printed(MARK "%s", replaced(clean, "\n", "\r\n"));
  assert_same_as_clean(plain(marked));
  assert_same_as_clean(encoded(marked, "UTF-16LE"));
  assert_same_as_clean(encoded(marked, "UTF-16BE"));
  assert_same_as_clean(encoded(marked, "UTF-32LE"));
  assert_same_as_clean(encoded(marked, "UTF-32BE"));
  assert_same_as_clean(encoded(clean, "ISO-8859-1"));
  assert_same_as_clean(encoded(printed("%s// “5 €”", clean), "WINDOWS-1252"));
}

static const char *const wide_encodings[] = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};

// The message quotes the line, so it shows what each character was read as.
static void every_character_is_read_as_itself(void **state) {
  (void)state;
  const char *line = "/* é 波 🌊 \U0010FFFD */ offset.x = lost;";
  for (int i = 0; i < LENGTH_OF(wide_encodings); i++) {
    Bytes file = encoded(printed(MARK "%s", line), wide_encodings[i]);
    const char *said = compile_saved(file, "saved.warp").errors;
    assert_contains(said, "saved.warp:1:26: error: ");
    assert_contains(said, printed("\n%s\n", line));
  }
  assert_contains(compile_saved(plain("/* \xE9t\xE9 é */ lost;"), "saved.warp").errors,
                  "\n/* été é */ lost;\n");
}

// Each U+D7FF becomes half of a surrogate pair, and the last character is cut short.
static void any_units_in_comments(void **state) {
  (void)state;
  const char *text = printed(MARK "/* \uD7FF\uD7FF*/%s// \uD7FF 🌊", clean);
  for (int i = 0; i < LENGTH_OF(wide_encodings); i++) {
    Bytes file = encoded(text, wide_encodings[i]);
    for (char *at = (char *)file.bytes; at < file.bytes + file.length; at++)
      if (*at == '\xD7') *at = '\xD8';
    file.length--;
    assert_same_as_clean(file);
  }
}

static void any_line_ending(void **state) {
  (void)state;
  assert_same_as_clean(plain(replaced(clean, "\n", "\r")));
  assert_same_as_clean((Bytes){clean, strlen(clean) - 1});
  assert_same_as_clean(plain(printed("%s// no last newline", clean)));
}

static void any_white_space(void **state) {
  (void)state;
  const char *spaces[] = {"\t", "\u00A0", " \u200B", "\f\v"};
  for (int i = 0; i < LENGTH_OF(spaces); i++)
    assert_same_as_clean(plain(replaced(clean, " ", spaces[i])));
}

static void any_bytes_in_comments(void **state) {
  (void)state;
  char *text = replaced(replaced(clean, "légère", "\xFF\xC0\xED\xA0\x80 ? \x1B \xF0\x9F"), "two",
                        "? \xE2\x80");
  Bytes file = plain(text);
  for (char *at = text; (at = strchr(at, '?'));) *at++ = '\0';
  assert_same_as_clean(file);
}

static void lines_are_counted_alike(void **state) {
  (void)state;
  const char *endings[] = {"\n", "\r\n", "\r"};
  for (int i = 0; i < LENGTH_OF(endings); i++) {
    const char *text = replaced(printed(MARK "%soffset.y = lost;\n", clean), "\n", endings[i]);
    assert_contains(compile_saved(encoded(text, "UTF-16LE"), "saved.warp").errors,
                    "saved.warp:7:12: error: ");
  }
}

static void a_nul_is_not_the_end_of_the_file(void **state) {
  (void)state;
  static const char text[] = "offset.x = 1.0;\0offset.y = 2.0;";
  Outcome outcome = compile_saved((Bytes){text, sizeof text - 1}, "saved.warp");
  assert_status(outcome, 1);
  assert_contains(outcome.errors, "saved.warp:1:16: error: ");
  assert_contains(outcome.errors, "U+0000");
}

static const char *said_about(const char *text) {
  return compile_saved(plain(text), "saved.warp").errors;
}

static void carets_line_up_after_tabs_and_wide_text(void **state) {
  (void)state;
  assert_contains(said_about("\toffset.x =\tlost;"), "\n    offset.x =  lost;"
                                                     "\n                ^~~~\n");
  // Each of the first two characters takes two columns, and the accent takes none.
  assert_contains(said_about("/* 波浪 e\u0301 */ offset.x = lost;"),
                  "\n                        ^~~~\n");
}

static void carets_are_the_same_in_any_locale(void **state) {
  (void)state;
  const char *folder = scratch_folder();
  // Two columns each for an emoji and a Korean syllable, none for the marks of Hebrew and Thai, and
  // one for the question mark that stands for a control character.
  save_text(path_in(folder, "saved.warp"), "/*🌊한\u05D1\u05BC\u0E01\u0E34\x01*/lost;");
  for (const char **locale = split_at("C C.UTF-8 missing", " "); *locale; locale++)
    assert_contains(run_shell(folder, printed("LC_ALL=%s \"$WARPC\" saved.warp", *locale)).errors,
                    printed("\n%11s^~~~\n", ""));
}

static void a_long_line_is_shortened_around_the_caret(void **state) {
  (void)state;
  const char *padding = replaced(printed("%500s", ""), " ", " + time");
  const char **lines =
      split_at(said_about(printed("offset.x = 1%s + lost%s;", padding, padding)), "\n");
  assert_in_range(strlen(lines[1]), 40, 160);
  assert_int_equal(strstr(lines[1], "lost") - lines[1], strcspn(lines[2], "^"));
}

static void a_source_line_cannot_steer_the_terminal(void **state) {
  (void)state;
  const char *said = said_about("offset.x = lost; // \x1B[2J");
  assert_contains(said, "[2J");
  assert_lacks(said, "\x1B");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_encoding),
      cmocka_unit_test(every_character_is_read_as_itself),
      cmocka_unit_test(any_units_in_comments),
      cmocka_unit_test(any_line_ending),
      cmocka_unit_test(any_white_space),
      cmocka_unit_test(any_bytes_in_comments),
      cmocka_unit_test(lines_are_counted_alike),
      cmocka_unit_test(a_nul_is_not_the_end_of_the_file),
      cmocka_unit_test(carets_line_up_after_tabs_and_wide_text),
      cmocka_unit_test(carets_are_the_same_in_any_locale),
      cmocka_unit_test(a_long_line_is_shortened_around_the_caret),
      cmocka_unit_test(a_source_line_cannot_steer_the_terminal),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
