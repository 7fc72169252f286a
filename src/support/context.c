#include "support/context.h"

#include <string.h>

enum { LONGEST_MESSAGE = 600 };

void context_init(Context *context) {
  *context = (Context){0};
  context->arena = arena_create(&context->stop);
  context->sources.arena = context->arena;
  context->dump = text_in(context->arena);
}

Text *begin_dump(Context *context, const char *stage) {
  for (int i = 0; i < context->dumps.count; i++) {
    const char *wanted = context->dumps.items[i];
    if (!equal(wanted, stage) && !equal(wanted, "all")) continue;
    text_printf(&context->dump, "== %s\n", stage);
    return &context->dump;
  }
  return NULL;
}

// Messages quote the user's names, which can be megabytes long.
static const char *shortened(Context *context, Text *text) {
  const char *whole = text_string(text);
  if (text->count <= LONGEST_MESSAGE) return whole;
  return format(context->arena, "%.*s...%s", LONGEST_MESSAGE / 3, whole,
                whole + text->count - LONGEST_MESSAGE / 3);
}

static Diagnostic *create(Context *context, WarpcSeverity severity, Location location,
                          const char *format, va_list arguments) {
  Text text = text_in(context->arena);
  text_vprintf(&text, format, arguments);
  Diagnostic *diagnostic = NEW(context->arena, Diagnostic);
  *diagnostic = (Diagnostic){severity, location, shortened(context, &text), NULL};
  return diagnostic;
}

// Unrolling and inlining pass the same text many times.
static bool already_said(const Context *context, const Diagnostic *diagnostic) {
  for (int i = 0; i < context->diagnostics.count; i++) {
    const Diagnostic *mark = context->diagnostics.items[i];
    if (mark->location.offset == diagnostic->location.offset &&
        equal(mark->message, diagnostic->message))
      return true;
  }
  return false;
}

static void record(Context *context, Diagnostic *diagnostic) {
  context->last_reported = NULL;
  if (already_said(context, diagnostic)) return;
  bool is_error = diagnostic->severity == WARPC_ERROR;
  bool is_too_many = is_error && context->error_count == LIMIT_ERRORS;
  if (is_too_many)
    *diagnostic = (Diagnostic){WARPC_NOTE, NOWHERE, "stopping here: too many errors", NULL};
  PUSH(context->arena, context->diagnostics, diagnostic);
  if (is_too_many) stop(context);
  context->last_reported = diagnostic;
  if (is_error) context->error_count++;
  if (diagnostic->severity == WARPC_WARNING) context->warning_count++;
}

void error(Context *context, Location location, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Diagnostic *diagnostic = create(context, WARPC_ERROR, location, format, arguments);
  va_end(arguments);
  record(context, diagnostic);
}

void warning(Context *context, Location location, const char *format, ...) {
  context->last_reported = NULL;
  if (context->hides_warnings || context->warning_count == LIMIT_WARNINGS) return;
  va_list arguments;
  va_start(arguments, format);
  Diagnostic *diagnostic = create(context, WARPC_WARNING, location, format, arguments);
  va_end(arguments);
  record(context, diagnostic);
}

void note(Context *context, Location location, const char *format, ...) {
  if (!context->last_reported) return;
  va_list arguments;
  va_start(arguments, format);
  context->last_reported->next_note = create(context, WARPC_NOTE, location, format, arguments);
  va_end(arguments);
  context->last_reported = context->last_reported->next_note;
}

void note_paste(Context *context, WarpcPaste paste, const char *line) {
  note(context, NOWHERE, "%s", line);
  if (!context->last_reported) return;
  context->last_reported->severity = WARPC_CODE;
  context->last_reported->paste = paste;
}

void note_code(Context *context, const char *line) {
  note_paste(context, WARPC_PASTE_NOWHERE, line);
}

DiagnosticMark mark_diagnostics(const Context *context) {
  return (DiagnosticMark){context->diagnostics.count, context->error_count, context->warning_count};
}

void drop_diagnostics_since(Context *context, DiagnosticMark mark) {
  context->diagnostics.count = mark.diagnostics;
  context->error_count = mark.errors;
  context->warning_count = mark.warnings;
  context->last_reported = NULL;
}

bool run_until_stopped(Context *context, void (*work)(void *data), void *data) {
  jmp_buf outer;
  memcpy(outer, context->stop, sizeof outer);
  volatile int reason = 0;
  switch (setjmp(context->stop)) {
  case 0: work(data); break;
  case CONTEXT_STOPPED: reason = CONTEXT_STOPPED; break;
  default: reason = ARENA_EXHAUSTED;
  }
  memcpy(context->stop, outer, sizeof outer);
  if (reason == ARENA_EXHAUSTED) longjmp(context->stop, ARENA_EXHAUSTED);
  return !reason;
}

void stop(Context *context) { longjmp(context->stop, CONTEXT_STOPPED); }

void fatal(Context *context, Location location, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Diagnostic *diagnostic = create(context, WARPC_ERROR, location, format, arguments);
  va_end(arguments);
  record(context, diagnostic);
  stop(context);
}
