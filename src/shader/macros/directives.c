// The conditions, macros and included files around the clauses.
#include <string.h>

#include "shader/chunks.h"
#include "shader/macros/tracer.h"

// An arm rests on its own condition, and on those of the arms before it.
static void open_arm(Tracer *tracer, Token directive, Tokens line, bool is_first) {
  Influence *influence = tracer->influence;
  int vertex = new_vertex(influence);
  if (tracer->arms.count) rest_on(influence, vertex, LAST(tracer->arms).test);
  for (int i = 0; i < line.count; i++)
    if (line.items[i].kind == TOKEN_NAME)
      rest_on(influence, vertex, name_for(influence, line.items[i].text)->value);
  if (is_first) PUSH(influence->arena, tracer->arms, (Arm){0});
  LAST(tracer->arms) = (Arm){vertex, tracer->headers.count};
  Test test = {directive.location, line, ends_with(directive.text, "def")};
  if (line.count) PUSH(influence->arena, influence->directives.tests, test);
}

static void take_condition(Tracer *tracer, Token directive, Tokens line) {
  bool is_first = starts_with(directive.text, "if");
  bool is_balanced =
      is_first || (tracer->arms.count && LAST(tracer->arms).depth == tracer->headers.count);
  tracer->influence->is_tangled |= tracer->clause.count || !is_balanced;
  if (!is_first && !tracer->arms.count) return;
  if (equal(directive.text, "endif"))
    tracer->arms.count--;
  else
    open_arm(tracer, directive, line, is_first);
}

static bool is_only_a_value(Tokens body) {
  int depth = 0;
  for (int i = 0; i < body.count && depth >= 0; i++) {
    int kind = kind_at(body, i);
    depth += (kind == TOKEN_LEFT_PAREN) - (kind == TOKEN_RIGHT_PAREN);
    if (assigns(kind) || jumps(kind) || is_listed("; { } ## if else out inout", body.items[i].text))
      return false;
  }
  return depth == 0;
}

static void take_definition(Tracer *tracer, Tokens line, bool follows_ifndef) {
  Influence *influence = tracer->influence;
  Directives *directives = &influence->directives;
  Definition definition = {line.items[0].text, {line.items + 1, line.count - 1}};
  definition.takes_arguments = kind_at(line, 1) == TOKEN_LEFT_PAREN && !line.items[1].follows_space;
  definition.is_default =
      follows_ifndef && equal(LAST(directives->tests).line.items[0].text, definition.name);
  definition.is_settling = !tracer->arms.count;
  definition.tests_before = directives->tests.count;
  if (definition.is_default) LAST(directives->tests).guards_default = true;
  PUSH(influence->arena, directives->definitions, definition);

  // `#define varying out` and the like turn one version of GLSL into another.
  if (is_listed("attribute varying", definition.name)) return;
  Name *macro = name_for(influence, definition.name);
  macro->is_macro = true;
  int clause = new_vertex(influence);
  if (tracer->arms.count) rest_on(influence, clause, LAST(tracer->arms).test);
  rest_on(influence, macro->value, clause);
  note_reads(tracer, clause, definition.body, macro);
  note_slope_calls(tracer, clause, definition.body);
  influence->is_tangled |= !is_only_a_value(definition.body);
}

static const Inclusion *inclusion_at(Tracer *tracer, Token hash) {
  const uint32_t *offset = &hash.location.offset;
  return table_entry(&tracer->inclusions, (const char *)offset, sizeof *offset)->value;
}

// Its function goes by another name outside it.
static void take_module(Tracer *tracer, Token hash) {
  const Inclusion *inclusion = inclusion_at(tracer, hash);
  tracer->influence->is_tangled = true;
  if (inclusion && inclusion->source) trace_source(tracer, inclusion->source, false);
}

// A file that this reading has not opened may hold anything.
static void take_inclusion(Tracer *tracer, Token hash, Tokens line) {
  Influence *influence = tracer->influence;
  const char *chunk =
      line.count > 2 && line.items[0].kind == TOKEN_LESS ? text_of_chunk(line.items[1].text) : NULL;
  const Inclusion *inclusion = inclusion_at(tracer, hash);
  if (chunk && (!inclusion || inclusion->chunk)) {
    Source text = {.text = chunk, .length = (uint32_t)strlen(chunk)};
    trace_source(tracer, &text, true);
  } else if (!inclusion) {
    PUSH(influence->arena, influence->seeds, place_clause(tracer));
  } else if (inclusion->source) {
    trace_source(tracer, inclusion->source, false);
  }
}

static void take_directive(Tracer *tracer, Token hash, Tokens line) {
  Token directive = *line.items++;
  line.count--;
  bool follows_ifndef = tracer->follows_test;
  tracer->follows_test = equal(directive.text, "ifndef") && line.count;
  if (is_listed("if ifdef ifndef elif else endif", directive.text))
    take_condition(tracer, directive, line);
  else if (is_listed("define undef", directive.text) && kind_at(line, 0) != TOKEN_END)
    take_definition(tracer, line, follows_ifndef && equal(directive.text, "define"));
  else if (equal(directive.text, "include"))
    take_inclusion(tracer, hash, line);
  else if (equal(directive.text, "pragma") && line.count && equal(line.items[0].text, "glslify"))
    take_module(tracer, hash);
}

// A chunk is right under all of its engine's macros, or pins them itself: see chunks.c.
void trace_source(Tracer *tracer, const Source *source, bool is_chunk) {
  Lexer lexer = lexer_for(tracer->context, source, &tracer->spellings);
  for (Token token; (token = lex_any_text(&lexer)).kind != TOKEN_END;) {
    if (token.kind == TOKEN_NEWLINE) continue;
    if (token.kind != TOKEN_HASH) {
      take_code(tracer, token);
      continue;
    }
    Tokens line = {0};
    for (Token next; (next = lex_any_text(&lexer)).kind != TOKEN_END && next.kind != TOKEN_NEWLINE;)
      PUSH(tracer->influence->arena, line, next);
    if (line.count && !is_chunk) take_directive(tracer, token, line);
  }
}

bool hides_out_argument(Influence *influence, Definition definition) {
  for (int i = 0; i < definition.body.count; i++) {
    const char *word = definition.body.items[i].text;
    if (kind_at(definition.body, i) == TOKEN_NAME && has_out_parameter(influence, word))
      return true;
  }
  return false;
}
