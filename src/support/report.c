#include "support/report.h"

#include "support/encoding.h"

enum { TAB_WIDTH = 4, SHOWN_BEFORE = 60, SHOWN_IN_ALL = 120, TRAIL_NOTES = 4 };

typedef struct {
  Context *context;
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

static bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

static int column_of(Line line) {
  int column = 1;
  for (const char *at = line.start; at < line.at; at++) column += !is_continuation(*at);
  return column;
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
    int width = code == '\t' ? TAB_WIDTH - column % TAB_WIDTH : code_point_width(code);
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

static void add_message(Report *report, Severity severity, Location location, const char *message) {
  static const char *const labels[] = {"note: ", "warning: ", "error: ", ""};
  static const char *const colors[] = {"1;36", "1;35", "1;31", "0"};
  Text *text = &report->text;
  Line line = location.offset ? line_at(&report->context->sources, location) : (Line){0};
  style(report, "1");
  if (line.source) {
    add_printable(text, line.source->name);
    text_printf(text, ":%d:%d: ", line.number, column_of(line));
  } else {
    text_add(text, severity == SEVERITY_NOTE   ? "  "
                   : severity == SEVERITY_CODE ? "    "
                                               : "warpc: ");
  }
  style(report, colors[severity]);
  text_add(text, labels[severity]);
  style(report, "0");
  add_printable(text, message);
  text_add_char(text, '\n');
  if (!line.source) return;
  const char *marks = add_excerpt(text, line, location.length);
  text_add_char(text, '\n');
  style(report, "1;32");
  text_add(text, marks);
  style(report, "0");
  text_add_char(text, '\n');
}

// The macros and the #includes through which the text came, innermost first.
static void add_trail(Report *report, Location location) {
  const Sources *sources = &report->context->sources;
  for (int shown = 0; location.expansion; shown++) {
    Expansion expansion = sources->expansions.items[location.expansion - 1];
    if (shown < TRAIL_NOTES)
      add_message(report, SEVERITY_NOTE, location,
                  format(sources->arena, "expanded from macro '%.80s'", expansion.macro));
    location = expansion.call;
  }
  const char *includer = NULL;
  for (int shown = 0; location.offset; shown++) {
    location = source_at(sources, location)->included_at;
    bool is_outermost = location.offset && !source_at(sources, location)->included_at.offset;
    bool is_repeated =
        shown && location.offset && equal(source_at(sources, location)->name, includer);
    if (location.offset) includer = source_at(sources, location)->name;
    if (location.offset && !is_repeated && (shown < TRAIL_NOTES || is_outermost))
      add_message(report, SEVERITY_NOTE, location, "in the file included here");
  }
}

static uint32_t reading_order(const Sources *sources, const Diagnostic *diagnostic) {
  Location location = outside_macros(sources, diagnostic->location);
  if (!location.offset) return UINT32_MAX;
  while (source_at(sources, location)->included_at.offset)
    location = source_at(sources, location)->included_at;
  return location.offset;
}

// Each stage reports in order, but a later stage may speak of an earlier line.
static void sort_diagnostics(Context *context) {
  Diagnostic **list = context->diagnostics.items;
  for (int i = 1; i < context->diagnostics.count; i++) {
    Diagnostic *moved = list[i];
    uint32_t order = reading_order(&context->sources, moved);
    int j = i;
    for (; j > 0 && reading_order(&context->sources, list[j - 1]) > order; j--)
      list[j] = list[j - 1];
    list[j] = moved;
  }
}

const char *report_diagnostics(Context *context, bool in_color) {
  Report report = {context, text_in(context->arena), in_color};
  sort_diagnostics(context);
  for (int i = 0; i < context->diagnostics.count; i++) {
    const Diagnostic *first = context->diagnostics.items[i];
    bool is_promoted = first->severity == SEVERITY_WARNING && context->warnings_are_errors;
    add_message(&report, is_promoted ? SEVERITY_ERROR : first->severity,
                outside_macros(&context->sources, first->location),
                is_promoted ? format(context->arena, "%s [-Werror]", first->message)
                            : first->message);
    add_trail(&report, first->location);
    for (const Diagnostic *added = first->next_note; added; added = added->next_note)
      add_message(&report, added->severity, outside_macros(&context->sources, added->location),
                  added->message);
  }
  return text_string(&report.text);
}
