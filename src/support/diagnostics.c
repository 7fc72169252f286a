#include "support/diagnostics.h"

#include "support/encoding.h"

enum { TRAIL_NOTES = 4 };

typedef struct {
  const Sources *sources;
  Diagnostics list;
} Lister;

static int column_of(Line line) {
  int column = 1;
  for (const char *at = line.start; at < line.at; at++) column += !is_continuation(*at);
  return column;
}

static void add(Lister *lister, WarpcSeverity severity, Location location, const char *message) {
  WarpcDiagnostic diagnostic = {severity, message};
  if (location.offset) {
    Line line = line_at(lister->sources, location);
    int room = (int)(line.end - line.at);
    diagnostic.file = line.source->name;
    diagnostic.line = line.number;
    diagnostic.column = column_of(line);
    diagnostic.source_line = line.start;
    diagnostic.source_length = (int)(line.end - line.start);
    diagnostic.mark_start = (int)(line.at - line.start);
    diagnostic.mark_length = location.length < (uint32_t)room ? (int)location.length : room;
  }
  PUSH(lister->sources->arena, lister->list, diagnostic);
}

// Innermost first.
static void add_macro_trail(Lister *lister, Location location) {
  const Sources *sources = lister->sources;
  for (int shown = 0; location.expansion && shown < TRAIL_NOTES; shown++) {
    Expansion expansion = sources->expansions.items[location.expansion - 1];
    add(lister, WARPC_NOTE, location,
        format(sources->arena, "expanded from macro '%.80s'", expansion.macro));
    location = expansion.call;
  }
}

// Innermost first, and always the outermost. A file that includes itself is named once.
static void add_include_trail(Lister *lister, Location location) {
  const char *previous = "";
  for (int shown = 0; location.offset; shown++) {
    location = source_at(lister->sources, location)->included_at;
    if (!location.offset) return;
    const Source *includer = source_at(lister->sources, location);
    bool is_shown = shown < TRAIL_NOTES || !includer->included_at.offset;
    if (is_shown && !equal(includer->name, previous))
      add(lister, WARPC_NOTE, location, "in the file included here");
    previous = includer->name;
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

Diagnostics list_diagnostics(Context *context) {
  const Sources *sources = &context->sources;
  Lister lister = {sources};
  sort_diagnostics(context);
  for (int i = 0; i < context->diagnostics.count; i++) {
    const Diagnostic *first = context->diagnostics.items[i];
    Location location = outside_macros(sources, first->location);
    if (first->severity == WARPC_WARNING && context->warnings_are_errors)
      add(&lister, WARPC_ERROR, location, format(context->arena, "%s [-Werror]", first->message));
    else
      add(&lister, first->severity, location, first->message);
    add_macro_trail(&lister, first->location);
    add_include_trail(&lister, location);
    for (const Diagnostic *note = first->next_note; note; note = note->next_note) {
      add(&lister, note->severity, outside_macros(sources, note->location), note->message);
      LAST(lister.list).paste = note->paste;
    }
  }
  return lister.list;
}
