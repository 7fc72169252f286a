// Compiles each FOLDER/NAME.warp, and holds the result against its comments:
//
//     // flags: --std 100        more for the command line
//     // error: 2:14: text       each diagnostic, whole and in order; also `warning` and `note`
//     // note: other.glsl:1:1: text
//     // note: text              one with no place
//     // code: text              a line to paste, under a note
//     // output: text            the output holds this
//     // absent: text            the output does not
//
// So a file with no such comment compiles in silence.
#include <regex.h>
#include <string.h>

#include "../support/files.h"
#include "../support/process.h"

static const char *after(const char *line, const char *prefix) {
  return strncmp(line, prefix, strlen(prefix)) == 0 ? line + strlen(prefix) : NULL;
}

static const char *comments(const char *const *lines, const char *const *prefixes) {
  const char *text = "";
  for (; *lines; lines++)
    for (const char *const *prefix = prefixes; *prefix; prefix++)
      if (after(*lines, *prefix)) text = printed("%s%s\n", text, *lines);
  return text;
}

static const char *next_line(const char *text) {
  text += strcspn(text, "\n");
  return text + (*text == '\n');
}

static const char *matched(const char *text, regmatch_t match) {
  return match.rm_so < 0 ? "" : printed("%.*s", match.rm_eo - match.rm_so, text + match.rm_so);
}

// What was said, written as the comments that would expect it. Anything else stays as it is.
static const char *as_comments(const char *said, const char *name) {
  regex_t pattern;
  regmatch_t parts[5];
  regcomp(&pattern, "^(warpc: |  |([^ ]+:[0-9]+:[0-9]+: ))(error|warning|note): (.*)$",
          REG_EXTENDED);
  const char *text = "";
  for (; *said; said = next_line(said)) {
    const char *line = printed("%.*s", (int)strcspn(said, "\n"), said);
    if (regexec(&pattern, line, LENGTH_OF(parts), parts, 0) == 0) {
      const char *place = matched(line, parts[2]), *here = after(place, printed("%s:", name));
      line = printed("// %s: %s%s", matched(line, parts[3]), here ? here : place,
                     matched(line, parts[4]));
      if (*place) said = next_line(next_line(said)); // the source line and the caret
    } else if (after(line, "    ")) {
      line = printed("// code: %s", after(line, "    "));
    }
    text = printed("%s%s\n", text, line);
  }
  regfree(&pattern);
  return text;
}

static Outcome compile_case(const char *path, const char *name, const char *const *lines) {
  const char *flags = replaced(comments(lines, WORDS("// flags: ")), "// flags: ", "");
  return run_warpc((Command){split_at(printed("%s %s", name, flags), " \n"),
                             .folder = printed("%.*s", (int)(name - path), path)});
}

static void meets_its_expectations(void **state) {
  const char *path = *state, *name = strrchr(path, '/') + 1;
  const char **lines = split_at(load_text(path), "\n");
  Outcome outcome = compile_case(path, name, lines);
  const char *expected =
      comments(lines, WORDS("// error: ", "// warning: ", "// note: ", "// code: "));
  const char *said = as_comments(outcome.errors, name);
  if (strcmp(said, expected) != 0) fail_test("%s expects:\n%sbut got:\n%s", path, expected, said);
  bool fails = strstr(expected, "// error: ") != NULL;
  assert_status(outcome, fails ? 1 : 0);
  assert_int_equal(outcome.output[0] == '\0', fails);
  // A whole shader comes back with these very comments in it.
  const char *output = outcome.output;
  for (const char *const *line = lines; *line; line++)
    if (after(*line, "// output: ") || after(*line, "// absent: "))
      output = replaced(output, printed("%s\n", *line), "");
  for (const char *part; *lines; lines++) {
    if ((part = after(*lines, "// output: "))) assert_contains(output, part);
    if ((part = after(*lines, "// absent: "))) assert_lacks(output, part);
  }
}

int main(void) { return test_each_file("tests/cases/*/*.warp", meets_its_expectations) != 0; }
