#include "cli/dependencies.h"

#include <glob.h>
#include <string.h>

// Make takes `[id].glsl` for a pattern, and for itself only while nothing matches. Ninja would not
// undo an escape, so there is one only where Make would follow another file.
static bool matches_another_file(const char *path) {
  if (!strchr(path, '[')) return false;
  glob_t matches;
  bool has_match = glob(path, GLOB_NOSORT, NULL, &matches) == 0;
  globfree(&matches);
  return has_match;
}

// Backslashes double only before a character that is itself escaped.
static void add_escaped(Text *text, const char *path, bool is_target) {
  const char *special = matches_another_file(path) ? " #:[" : " #:";
  for (int backslashes = 0; *path; backslashes = *path++ == '\\' ? backslashes + 1 : 0) {
    bool is_special = strchr(special, *path) || (*path == '%' && is_target);
    for (int i = 0; is_special && i <= backslashes; i++) text_add_char(text, '\\');
    if (*path == '$') text_add_char(text, '$');
    text_add_char(text, *path);
  }
}

// To Make, `&:` is one word.
static void add_colon(Text *text) {
  text_add(text, ends_with(text_string(text), "&") ? " :" : ":");
}

// Gives whether Make and Ninja read the path alike before a colon. Make needs `\%` there, which
// Ninja takes for another output and stops at, as it does at `\::`.
static bool may_have_empty_rule(const char *path) {
  return !strchr(path, '%') && !ends_with(path, ":");
}

// No escape keeps these as text for both tools: Make would read a recipe, a variable or a new rule.
static bool check_names(const Command *command, Strings paths) {
  for (int i = 0; i < paths.count; i++) {
    const char *path = paths.items[i];
    if (strpbrk(path, "\n\r\t;=|") || ends_with(path, "\\"))
      return fail(command,
                  "a dependency file cannot name '%s': it has a line break, a tab, ';', '=', '|' "
                  "or a last backslash",
                  path);
  }
  return true;
}

const char *dependency_rules(const Command *command, Strings inputs, int named) {
  Strings targets = command->dependency_targets;
  if (!targets.count) PUSH(command->arena, targets, command->output);
  if (!check_names(command, targets) || !check_names(command, inputs)) return NULL;
  Text text = text_in(command->arena);
  for (int i = 0; i < targets.count; i++) {
    text_separate(&text, " ");
    add_escaped(&text, targets.items[i], true);
  }
  add_colon(&text);
  for (int i = 0; i < inputs.count; i++) {
    text_add(&text, " ");
    add_escaped(&text, inputs.items[i], false);
  }
  // Make drops a space at the end of a line, escaped or not. Both tools pass over a last '|'.
  text_add(&text, ends_with(text_string(&text), " ") ? " |\n" : "\n");
  // An empty rule for each included file, so that Make goes on after one is deleted.
  for (int i = named; i < inputs.count; i++) {
    if (!may_have_empty_rule(inputs.items[i])) continue;
    add_escaped(&text, inputs.items[i], true);
    add_colon(&text);
    text_add(&text, "\n");
  }
  return text_string(&text);
}
