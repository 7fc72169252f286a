// What one compilation shares: its memory, its sources and its diagnostics.
#pragma once
#include "support/bounds.h"
#include "support/source.h"
#include "support/table.h"
#include "support/text.h"
#include "warpc.h"

typedef struct Diagnostic {
  WarpcSeverity severity;
  Location location;
  const char *message;
  struct Diagnostic *next_note;
  WarpcPaste paste;
} Diagnostic;

enum { CONTEXT_STOPPED = 1 };

typedef struct {
  Arena *arena;
  Sources sources;
  LIST(Diagnostic *) diagnostics;
  Diagnostic *last_reported; // takes the next note; null if the last diagnostic was dropped
  int error_count, warning_count;
  bool hides_warnings, warnings_are_errors;
  bool verifies;      // each graph, after each pass
  WarpcStrings dumps; // the stages to show
  Text dump;
  jmp_buf stop; // set by whoever runs the stages
} Context;

void context_init(Context *context);

// Gives where to add the stage's dump, after a heading; or null if the options do not ask for it.
Text *begin_dump(Context *context, const char *stage);

void error(Context *context, Location location, const char *format, ...) PRINTF_LIKE(3, 4);
void warning(Context *context, Location location, const char *format, ...) PRINTF_LIKE(3, 4);
// Adds to the last error or warning. A note with no location shows no line.
void note(Context *context, Location location, const char *format, ...) PRINTF_LIKE(3, 4);
// Adds a line of code, or of flags.
void note_code(Context *context, const char *line);
// Adds a line that an editor can put in its place.
void note_paste(Context *context, WarpcPaste paste, const char *line);
#define NOWHERE ((Location){0})

// For work that may be taken back, with what it had to say.
typedef struct {
  int diagnostics, errors, warnings;
} DiagnosticMark;
DiagnosticMark mark_diagnostics(const Context *context);
void drop_diagnostics_since(Context *context, DiagnosticMark mark);

// Gives false if the work was abandoned, after an error.
bool run_until_stopped(Context *context, void (*work)(void *data), void *data);
// Abandons the compilation, after an error.
_Noreturn void stop(Context *context);
_Noreturn void fatal(Context *context, Location location, const char *format, ...)
    PRINTF_LIKE(3, 4);
