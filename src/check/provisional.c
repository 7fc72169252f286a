// Release 1.0 refused some of GLSL, such as `uint`, but only where the warp could reach it, and
// checked no further in that function or declaration. Warps that paste such code and never use it
// must stay as they were. So from its first recent construct on, code is provisional: what is said
// of it waits until the warp reaches it, and until then it adds nothing to the interface.
#include "check/checker.h"

void note_recent(Checker *checker) {
  checker->provisional.count++;
  checker->refusal->is_provisional = true;
}

bool is_provisional(const Checker *checker) {
  return checker->refusal->is_provisional && checker->refusal != &checker->checked->main->refusal;
}

// The notes that follow go to it.
static Diagnostic *hold(Checker *checker, WarpcSeverity severity, Location location,
                        const char *message) {
  Diagnostic *diagnostic = NEW(checker->arena, Diagnostic);
  *diagnostic = (Diagnostic){.severity = severity, .location = location, .message = message};
  return checker->context->last_said = diagnostic;
}

void hold_error(Checker *checker, Location location, const char *message) {
  checker->refusal->location = location;
  checker->refusal->message = message;
  checker->refusal->error = hold(checker, WARPC_ERROR, location, message);
}

void caution(Checker *checker, Location location, const char *message) {
  if (is_provisional(checker))
    PUSH(checker->arena, checker->refusal->warnings,
         hold(checker, WARPC_WARNING, location, message));
  else
    warning(checker->context, location, "%s", message);
}

void mention(Checker *checker, Mention what, bool is_recent) {
  Provisional *provisional = &checker->provisional;
  if (provisional->is_in_variable && (is_recent || provisional->open_constructors))
    PUSH(checker->arena, provisional->mentions, what);
  else
    PUSH(checker->arena, checker->function->mentions, what);
}

static void repeat_notes(Context *context, const Diagnostic *held) {
  for (const Diagnostic *next = held->next_note; next; next = next->next_note) {
    if (next->severity == WARPC_CODE)
      note_code(context, next->message);
    else
      note(context, next->location, "%s", next->message);
  }
}

bool report_refusal(Context *context, const Refusal *refusal) {
  for (int i = 0; i < refusal->warnings.count; i++) {
    const Diagnostic *held = refusal->warnings.items[i];
    warning(context, held->location, "%s", held->message);
    repeat_notes(context, held);
  }
  if (!refusal->message) return false;
  error(context, refusal->location, "%s", refusal->message);
  if (refusal->error) repeat_notes(context, refusal->error);
  return true;
}

Function *resume_postponed(Checker *checker) {
  Provisional *provisional = &checker->provisional;
  Function *function = NEW(checker->arena, Function);
  *function = (Function){"the warp", .result = &type_void, .body = checker->program->body};
  for (int i = 0; i < provisional->mentions.count; i++)
    PUSH(checker->arena, function->mentions, provisional->mentions.items[i]);
  for (int i = 0; i < provisional->variables.count; i++) {
    Postponed postponed = provisional->variables.items[i];
    postponed.declarator->variable = postponed.variable;
    PUSH(checker->arena, function->mentions,
         (Mention){NULL, postponed.variable, postponed.declarator->location});
  }
  return function;
}
