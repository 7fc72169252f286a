#include "write/cite.h"

#include <string.h>

#include "support/encoding.h"

// Only characters that no preprocessor, engine or browser reads anything into. p5 looks for
// "void main" even in comments, and a last backslash would swallow the next line.
static char harmless(const char *start, const char *at) {
  bool is_space = *at == ' ' || *at == '\t';
  if (is_space && at - start >= 4 && starts_with(at - 4, "void")) return '_';
  if (at > start && (starts_with(at - 1, "*/") || starts_with(at - 1, "/*"))) return ' ';
  bool is_plain = *at >= ' ' && *at < 0x7F && !strchr("\\\"'`$@#", *at);
  return is_plain ? *at : ' ';
}

static void add_comment_text(Text *text, const char *start, const char *end) {
  enum { LONGEST = 160 };
  while (start < end && (*start == ' ' || *start == '\t')) start++;
  for (const char *at = start; at < end && at - start < LONGEST; at++)
    if (!is_continuation(*at)) text_add_char(text, harmless(start, at));
  while (LAST(*text) == ' ') text->count--;
}

void cite_line(Text *text, const Sources *sources, uint32_t offset, const char **cited) {
  if (!offset) return;
  Line line = line_at(sources, (Location){.offset = offset});
  if (line.start == *cited) return;
  *cited = line.start;
  text_add(text, "// ");
  if (line.source->included_at.offset) {
    const char *name = base_name(line.source);
    add_comment_text(text, name, name + strlen(name));
    text_add(text, ", ");
  }
  text_printf(text, "line %d: ", line.number);
  add_comment_text(text, line.start, line.end);
  text_add_char(text, '\n');
}
