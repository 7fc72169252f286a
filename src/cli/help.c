#include "cli/help.h"

#include <string.h>

#include "cli/options.h"

enum { HELP_COLUMN = 26 };

const char *help_text(Arena *arena) {
  Text text = text_in(arena);
  text_add(
      &text,
      "Usage: warpc [OPTION]... FILE\n"
      "Compiles a warp to a vertex shader with exact normals. FILE may be - for standard input.\n\n"
      "  warpc twist.warp -o twist.vert\n"
      "  warpc twist.warp -o twist.html\n"
      "  warpc -e 'vec3(0.2 * sin(3 * position.y + time), 0, 0)'\n");
  for (const Option *option = command_options; option->apply; option++) {
    if (option->heading) text_printf(&text, "\n%s:\n", option->heading);
    const char *usage =
        format(arena, "  %s%s%s %s", option->brief ? option->brief : "",
               option->brief && option->name ? ", " : "", option->name ? option->name : "",
               option->value ? option->value : "");
    for (const char *line = option->help; *line; line += *line == '\n', usage = "") {
      int length = (int)strcspn(line, "\n");
      text_printf(&text, "%-*s%.*s\n", HELP_COLUMN, usage, length, line);
      line += length;
    }
  }
  text_add(&text,
           "\nExit status: 0 done, 1 errors in the warp or a stale file, 2 wrong usage or a file\n"
           "that cannot be read or written, 3 glslang rejected the output.\n");
  return text_string(&text);
}
