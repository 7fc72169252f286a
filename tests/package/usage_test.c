// The man page and the completions stay in step with `warpc --help`.
#include <string.h>

#include "../support/files.h"
#include "../support/process.h"
#include "../support/shell.h"
#include "warpc.h"

static const struct {
  const char *option, *values;
} choices[] = {
    {"--target", TARGET_NAMES " shader bake prepare"},
    {"--std", "100 300es 310es 330 450 wgsl hlsl c js godot godot3"},
    {"--space", "model world"},
    {"--normals", "exact pixel none differences"},
    {"--slopes", "mesh none"},
    {"--shading", "normal lit"},
    {"--color", "auto always never"},
};

// The words of the text that are spelled as options, sorted, one a line.
static const char *options_in(const char *text) {
  const char *filter = "tr -cs 'A-Za-z0-9-' '\\n' | grep -E '^--?[A-Za-z]' | sort -u";
  Outcome outcome = run_command((Command){WORDS("sh", "-c", filter), .input = text});
  assert_contains(outcome.output, "--help\n");
  return outcome.output;
}

static const char *help(void) { return WARPC_IN(NULL, "--help").output; }

static const char *man_page(void) {
  Outcome outcome = run_shell(NULL, "groff -man -ww -Tascii -rHY=0 -P-cbou src/package/warpc.1");
  assert_status(outcome, 0);
  assert_string_equal(outcome.errors, "");
  return outcome.output;
}

// What bash offers for the last of the words, separated by spaces.
static const char *bash_offers(const char *folder, const char *words) {
  const char *script =
      printed("%s\nCOMP_WORDS=(warpc %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _warpc\n"
              "printf %%s \"${COMPREPLY[*]}\"",
              load_text("src/package/warpc.bash"), words);
  Outcome outcome = run_command((Command){WORDS("bash", "-c", script), .folder = folder});
  assert_status(outcome, 0);
  return outcome.output;
}

// The descriptions that the zsh completion hands to _arguments, one a line.
static const char *zsh_descriptions(void) {
  return shell_output(NULL, "zsh -fc '_arguments() { shift; print -rl -- $@ }; "
                            "source src/package/warpc.zsh'");
}

static void assert_accepted(const char *option, const char *value) {
  if (strcmp(option, "--target") == 0 && !strstr(TARGET_NAMES, value)) {
    const char *needs = strcmp(value, "shader") == 0 ? "-g" : "--mesh=docs/examples/cube.obj";
    const char *shader =
        "varying vec3 vNormal; void main() { vNormal = surfaceNormal(position); "
        "gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }";
    assert_status(WARPC_IN(NULL, "-e", shader, "--check", needs, option, value), 0);
    return;
  }
  const char *needs =
      strcmp(option, "--shading") == 0 ? "--fragment=/dev/null" : "--target=function";
  assert_status(WARPC_IN(NULL, "-e", "position", needs, option, value), 0);
}

static void man_page_has_the_same_options(void **state) {
  (void)state;
  assert_string_equal(options_in(man_page()), options_in(help()));
}

static void bash_has_the_same_options(void **state) {
  (void)state;
  assert_string_equal(options_in(bash_offers(NULL, "-")), options_in(help()));
}

static void zsh_has_the_same_options(void **state) {
  (void)state;
  const char *descriptions = replaced(zsh_descriptions(), ":_files -g", ":");
  assert_string_equal(options_in(descriptions), options_in(help()));
}

static void all_have_the_same_values(void **state) {
  (void)state;
  const char *page = man_page(), *descriptions = zsh_descriptions();
  for (int i = 0; i < LENGTH_OF(choices); i++) {
    const char *option = choices[i].option;
    assert_string_equal(bash_offers(NULL, printed("%s ''", option)), choices[i].values);
    assert_contains(descriptions, printed(":(%s)\n", choices[i].values));
    for (const char **value = split_at(choices[i].values, " "); *value; value++) {
      assert_contains(help(), *value);
      assert_contains(page, *value);
      assert_accepted(option, *value);
    }
  }
}

static const char *sorted_words(const char *text) {
  const char *filter = "tr -cs 'a-z0-9' '\\n' | grep . | sort -u";
  return run_command((Command){WORDS("sh", "-c", filter), .input = text}).output;
}

static void assert_names(const char *text, const char *(*name_at)(int)) {
  const char *names = "";
  for (int i = 0; name_at(i); i++) names = printed("%s %s", names, name_at(i));
  assert_string_equal(sorted_words(text), sorted_words(names));
}

// From after `start` to before `end`.
static const char *between(const char *text, const char *start, const char *end) {
  assert_contains(text, start);
  text = strstr(text, start) + strlen(start);
  assert_contains(text, end);
  return printed("%.*s", (int)(strstr(text, end) - text), text);
}

// An option's text in --help, without its remarks.
static const char *help_on(const char *usage) {
  const char *filter =
      "tr '\\n' ' ' | sed -E 's/\\([^)]*\\)|for the +function target also| (and|or) / /g'";
  const char *text = between(help(), usage, "\n  -");
  return run_command((Command){WORDS("sh", "-c", filter), .input = text}).output;
}

// The other lists here are held to `choices`.
static void all_name_the_targets_and_languages_of_the_library(void **state) {
  (void)state;
  assert_names(choices[0].values, warpc_target_name);
  assert_names(choices[1].values, warpc_language_name);
  assert_names(help_on("--target NAME"), warpc_target_name);
  assert_names(help_on("--std NAME"), warpc_language_name);
  assert_names(between(man_page(), "--std ", "\n"), warpc_language_name);
  const char *headings = "sed -n '/^.SH TARGETS/,/^.SH EXIT/{/^.TP/{n;p}}' src/package/warpc.1";
  assert_names(shell_output(NULL, headings), warpc_target_name);
}

static void bash_completes_values_and_files(void **state) {
  (void)state;
  const char *folder = scratch_folder();
  save_text(path_in(folder, "my wave.warp"), "");
  save_text(path_in(folder, "my wave.vert"), "");
  save_text(path_in(folder, "parts/noise.glsl"), "");
  assert_string_equal(bash_offers(folder, "--space = w"), "world");
  assert_string_equal(bash_offers(folder, "--space ="), "model world");
  assert_string_equal(bash_offers(folder, "m"), "my wave.warp");
  assert_string_equal(bash_offers(folder, "p"), "parts");
  assert_string_equal(bash_offers(folder, "-I ''"), "parts");
  assert_contains(bash_offers(folder, "-o m"), "my wave.vert");
  assert_string_equal(bash_offers(folder, "--depth ''"), "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(man_page_has_the_same_options),
      cmocka_unit_test(bash_has_the_same_options),
      cmocka_unit_test(zsh_has_the_same_options),
      cmocka_unit_test(all_have_the_same_values),
      cmocka_unit_test(all_name_the_targets_and_languages_of_the_library),
      cmocka_unit_test(bash_completes_values_and_files),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
