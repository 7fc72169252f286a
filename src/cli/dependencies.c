#include "cli/dependencies.h"

#include <string.h>

// Backslashes double only before a character that is itself escaped.
static void add_escaped(Text *text, const char *path, bool is_target) {
  for (int backslashes = 0; *path; backslashes = *path++ == '\\' ? backslashes + 1 : 0) {
    bool is_special = strchr(" #:", *path) || (*path == '%' && is_target);
    for (int i = 0; is_special && i <= backslashes; i++) text_add_char(text, '\\');
    if (*path == '$') text_add_char(text, '$');
    text_add_char(text, *path);
  }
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
  text_add(&text, ":");
  for (int i = 0; i < inputs.count; i++) {
    text_add(&text, " ");
    add_escaped(&text, inputs.items[i], false);
  }
  text_add(&text, "\n");
  // An empty rule for each included file, so that Make goes on after one is deleted.
  for (int i = named; i < inputs.count; i++) {
    add_escaped(&text, inputs.items[i], true);
    text_add(&text, ":\n");
  }
  return text_string(&text);
}
