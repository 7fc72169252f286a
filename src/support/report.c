#include "support/report.h"

#include <utf8proc.h>

#include "support/encoding.h"

enum { TAB_WIDTH = 4, SHOWN_BEFORE = 60, SHOWN_IN_ALL = 120 };

typedef struct {
  Text text;
  bool in_color;
} Report;

static void style(Report *report, const char *code) {
  if (report->in_color) text_printf(&report->text, "\x1b[%sm", code);
}

static uint32_t printable(uint32_t code) {
  bool turns_text = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return code < ' ' || (code >= 0x7F && code < 0xA0) || turns_text ? '?' : code;
}

void add_printable(Text *text, const char *string) {
  while (*string) text_add_code_point(text, printable(next_code_point(&string)));
}

static const char *first_shown(Line line) {
  if (line.end - line.start <= SHOWN_IN_ALL || line.at - line.start <= SHOWN_BEFORE)
    return line.start;
  const char *first = line.at - SHOWN_BEFORE;
  while (is_continuation(*first)) first++;
  return first;
}

// Adds the line to `text`, and gives what goes under it.
static const char *add_excerpt(Text *text, Line line, uint32_t length) {
  Text marks = text_in(text->arena);
  const char *at = first_shown(line);
  if (at > line.start) {
    text_add(text, "...");
    text_add(&marks, "   ");
  }
  for (int column = 0, shown = 0; at < line.end && shown < SHOWN_IN_ALL; shown++) {
    const char *here = at;
    uint32_t code = next_code_point(&at);
    int width = code == '\t' ? TAB_WIDTH - column % TAB_WIDTH : utf8proc_charwidth(printable(code));
    if (code == '\t')
      text_printf(text, "%*s", width, "");
    else
      text_add_code_point(text, printable(code));
    if (here == line.at) text_add_char(&marks, '^');
    for (int i = here == line.at;
         i < width && (here < line.at || (uint32_t)(here - line.at) < length); i++)
      text_add_char(&marks, here < line.at ? ' ' : '~');
    column += width;
  }
  if (at < line.end) text_add(text, "...");
  if (line.at >= line.end) text_add_char(&marks, '^');
  return text_string(&marks);
}

static void add_place(Text *text, const WarpcDiagnostic *diagnostic) {
  if (diagnostic->file) {
    add_printable(text, diagnostic->file);
    text_printf(text, ":%d:%d: ", diagnostic->line, diagnostic->column);
  } else if (diagnostic->severity == WARPC_NOTE) {
    text_add(text, "  ");
  } else if (diagnostic->severity == WARPC_CODE) {
    text_add(text, "    ");
  } else {
    text_add(text, "warpc: ");
  }
}

static void add_source_line(Report *report, const WarpcDiagnostic *diagnostic) {
  Text *text = &report->text;
  const char *start = diagnostic->source_line;
  Line line = {.start = start,
               .end = start + diagnostic->source_length,
               .at = start + diagnostic->mark_start};
  const char *marks = add_excerpt(text, line, diagnostic->mark_length);
  text_add_char(text, '\n');
  style(report, "1;32");
  text_add(text, marks);
  style(report, "0");
  text_add_char(text, '\n');
}

static void add_diagnostic(Report *report, const WarpcDiagnostic *diagnostic) {
  static const struct {
    const char *label, *color;
  } looks[] = {[WARPC_NOTE] = {"note: ", "1;36"},
               [WARPC_WARNING] = {"warning: ", "1;35"},
               [WARPC_ERROR] = {"error: ", "1;31"},
               [WARPC_CODE] = {"", "0"}};
  Text *text = &report->text;
  style(report, "1");
  add_place(text, diagnostic);
  style(report, looks[diagnostic->severity].color);
  text_add(text, looks[diagnostic->severity].label);
  style(report, "0");
  add_printable(text, diagnostic->message);
  text_add_char(text, '\n');
  if (diagnostic->file) add_source_line(report, diagnostic);
}

const char *report_diagnostics(Arena *arena, Diagnostics diagnostics, bool in_color) {
  Report report = {text_in(arena), in_color};
  for (int i = 0; i < diagnostics.count; i++) add_diagnostic(&report, &diagnostics.items[i]);
  return text_string(&report.text);
}
