#include "syntax/preprocess.h"

#include <string.h>

#include "support/suggest.h"
#include "syntax/glslify.h"
#include "syntax/resolve.h"

void count_bytes(Preprocessor *preprocessor, size_t count, Location location) {
  preprocessor->bytes_read += count;
  if (preprocessor->bytes_read > LIMIT_SOURCE_BYTES)
    fatal(preprocessor->context, location, "the source passes the limit of %d MB",
          LIMIT_SOURCE_BYTES >> 20);
}

static void open_source(Preprocessor *preprocessor, const Source *source, const char *identity) {
  OpenFile file = {lexer_for(preprocessor->context, source, &preprocessor->spellings), identity,
                   preprocessor->conditions.count};
  PUSH(preprocessor->context->arena, preprocessor->files, file);
  preprocessor->is_at_line_start = true;
  add_source_to_module(preprocessor->modules, source);
  if (!identity) return;
  Location location =
      source->included_at.offset ? source->included_at : (Location){.offset = source->first_offset};
  count_bytes(preprocessor, source->length, location);
}

void open_file(Preprocessor *preprocessor, const char *path, WarpcFile file, Location location) {
  Context *context = preprocessor->context;
  if (preprocessor->files.count > LIMIT_INCLUDE_DEPTH)
    fatal(context, location,
          "includes are nested more than %d deep, which is the limit; does a file include itself?",
          LIMIT_INCLUDE_DEPTH);
  Source *source = sources_add(&context->sources, path, file.bytes, file.length);
  source->included_at = location;
  if (preprocessor->hooks) preprocessor->hooks->note_included(preprocessor, source);
  open_source(preprocessor, source, file.identity);
}

// Each is a source of its own, so that a comment or a backslash in it cannot swallow the next.
void open_definition(Preprocessor *preprocessor, const char *definition) {
  Text text = text_in(preprocessor->context->arena);
  int name_length = (int)strcspn(definition, "=");
  text_printf(&text, "#define %.*s %s", name_length, definition,
              definition[name_length] ? definition + name_length + 1 : "1");
  for (int i = 0; i < text.count; i++)
    if (text.items[i] == '\n' || text.items[i] == '\r') text.items[i] = ' ';
  open_source(
      preprocessor,
      sources_add(&preprocessor->context->sources, "<command line>", text.items, text.count), NULL);
}

Preprocessor *preprocessor_create(Context *context, const Source *source, const Includes *includes,
                                  Program *program, const ReadingHooks *hooks) {
  static const char *const predefined[] = {"GL_ES", "WARPC", "GL_FRAGMENT_PRECISION_HIGH",
                                           "__VERSION__=300", "__FILE__=0"};
  Preprocessor *preprocessor = NEW(context->arena, Preprocessor);
  Table empty = table_in(context->arena);
  *preprocessor = (Preprocessor){context, program, hooks, includes};
  preprocessor->spellings = preprocessor->macros = empty;
  preprocessor->opened = preprocessor->read_once = empty;
  preprocessor->modules = modules_create(context);
  open_source(preprocessor, source, source->name);
  for (int i = includes->definitions.count - 1; i >= 0; i--)
    open_definition(preprocessor, includes->definitions.items[i]);
  for (int i = 0; i < COUNT_OF(predefined); i++) open_definition(preprocessor, predefined[i]);
  return preprocessor;
}

void count_token(Preprocessor *preprocessor, Location location) {
  if (++preprocessor->tokens_seen > LIMIT_TOKENS)
    fatal(preprocessor->context, location,
          "with its macros expanded, the source passes the limit of %d tokens", LIMIT_TOKENS);
}

static bool is_skipping(const Preprocessor *preprocessor) {
  return preprocessor->conditions.count && !LAST(preprocessor->conditions).is_taking;
}

static Tokens rest_of_line(Preprocessor *preprocessor) {
  Tokens line = {0};
  for (Token token; (token = lex(&LAST(preprocessor->files).lexer)).kind != TOKEN_END &&
                    token.kind != TOKEN_NEWLINE;) {
    count_token(preprocessor, token.location);
    PUSH(preprocessor->context->arena, line, token);
  }
  return line;
}

Location span_of(Tokens line) { return location_span(line.items[0].location, LAST(line).location); }

static bool has_gap(Tokens tokens) {
  for (int i = 1; i < tokens.count; i++)
    if (tokens.items[i].follows_space) return true;
  return false;
}

const char *path_in_tokens(Preprocessor *preprocessor, Tokens tokens) {
  if (!tokens.count) return NULL;
  Context *context = preprocessor->context;
  const char *text = text_at(&context->sources, span_of(tokens));
  size_t length = span_of(tokens).length;
  if (strchr("\"'<", text[0])) {
    char closer = text[0] == '<' ? '>' : text[0];
    if (length < 3 || text[length - 1] != closer) return NULL;
    if (closer == '"' && tokens.count > 1) return NULL;
    text++;
    length -= 2;
  } else if (has_gap(tokens)) {
    return NULL;
  }
  char *path = arena_string(context->arena, text, length);
  for (char *slash = path; (slash = strchr(slash, '\\'));) *slash = '/'; // as written on Windows
  return path;
}

// A module does not see another's names, so it needs its own copy of a `#pragma once` file.
static const char *once_key(Preprocessor *preprocessor, const char *identity) {
  return own_key(preprocessor->modules, preprocessor->modules->current, identity);
}

static void note_inclusion(Preprocessor *preprocessor) {
  if (preprocessor->hooks) preprocessor->hooks->note_inclusion(preprocessor);
}

static void include(Preprocessor *preprocessor, Token directive, Tokens line) {
  if (line.count && LAST(line).kind == TOKEN_SEMICOLON) line.count--;
  note_inclusion(preprocessor);
  if (preprocessor->hooks && preprocessor->hooks->include_chunk(preprocessor, &line)) return;
  const char *path = path_in_tokens(preprocessor, line);
  if (!path)
    fatal(preprocessor->context, directive.location,
          "expected a file name in quotes, as in #include \"noise.glsl\"");
  FoundFile file = find_included_file(preprocessor, path, span_of(line));
  if (table_get(&preprocessor->read_once, once_key(preprocessor, file.contents.identity))) return;
  open_file(preprocessor, file.path, file.contents, span_of(line));
}

static bool holds(Preprocessor *preprocessor, Token directive, Tokens line) {
  if (!ends_with(directive.text, "def")) return condition_holds(preprocessor, directive, line);
  if (!line.count || line.items[0].kind != TOKEN_NAME)
    fatal(preprocessor->context, directive.location, "expected a macro's name after #%s",
          directive.text);
  return is_defined(preprocessor, line.items[0].text) == equal(directive.text, "ifdef");
}

static void open_condition(Preprocessor *preprocessor, Token directive, Tokens line) {
  bool is_dead = is_skipping(preprocessor),
       is_taking = !is_dead && holds(preprocessor, directive, line);
  PUSH(preprocessor->context->arena, preprocessor->conditions,
       (Condition){directive.location, is_taking, is_dead || is_taking, false});
}

static void continue_condition(Preprocessor *preprocessor, Token directive, Tokens line) {
  if (preprocessor->conditions.count == LAST(preprocessor->files).conditions_before)
    fatal(preprocessor->context, directive.location, "#%s has no #if before it", directive.text);
  Condition *condition = &LAST(preprocessor->conditions);
  if (equal(directive.text, "endif")) {
    preprocessor->conditions.count--;
    return;
  }
  if (condition->has_else)
    fatal(preprocessor->context, directive.location, "#%s cannot follow #else", directive.text);
  condition->has_else = equal(directive.text, "else");
  condition->is_taking =
      !condition->was_taken && (condition->has_else || holds(preprocessor, directive, line));
  condition->was_taken |= condition->is_taking;
}

static void undefine(Preprocessor *preprocessor, Token directive, Tokens line) {
  if (line.count && line.items[0].kind == TOKEN_NAME)
    table_set(&preprocessor->macros, line.items[0].text, NULL);
  else
    error(preprocessor->context, directive.location, "expected a macro's name after #undef");
}

static void raise_error(Preprocessor *preprocessor, Token directive, Tokens line) {
  Context *context = preprocessor->context;
  Location words = line.count ? span_of(line) : (Location){.offset = directive.location.offset};
  fatal(context, directive.location, "#error %.*s", (int)words.length,
        text_at(&context->sources, words));
}

static void pragma(Preprocessor *preprocessor, Token directive, Tokens line) {
  (void)directive;
  const char *identity = LAST(preprocessor->files).identity;
  if (is_meant_for_glslify(line) || (line.count && equal(line.items[0].text, "once")))
    note_inclusion(preprocessor);
  if (line.count && equal(line.items[0].text, "once"))
    table_set(&preprocessor->read_once, once_key(preprocessor, identity), preprocessor);
  else if (is_meant_for_glslify(line))
    read_glslify_pragma(preprocessor, line);
  else if (line.count)
    read_pragma(preprocessor, line);
}

// A warp is always GLSL ES 3.00, whatever the files that it pastes say.
static void version(Preprocessor *preprocessor, Token directive, Tokens line) {
  if (preprocessor->hooks) preprocessor->hooks->read_version(preprocessor, directive, line);
}

static const struct {
  const char *name;
  void (*run)(Preprocessor *, Token, Tokens);
  bool runs_when_skipping;
} directives[] = {{"if", open_condition, true},       {"ifdef", open_condition, true},
                  {"ifndef", open_condition, true},   {"elif", continue_condition, true},
                  {"else", continue_condition, true}, {"endif", continue_condition, true},
                  {"define", define_macro, false},    {"undef", undefine, false},
                  {"include", include, false},        {"error", raise_error, false},
                  {"pragma", pragma, false},          {"version", version, false},
                  {"extension", NULL, false},         {"line", NULL, false}};

static void run_directive(Preprocessor *preprocessor, Token hash) {
  Tokens line = rest_of_line(preprocessor);
  if (!line.count) return;
  preprocessor->directive = location_span(hash.location, LAST(line).location);
  Token directive = *line.items++;
  line.count--;
  Suggestion suggestion = suggestion_for(directive.text);
  for (int i = 0; i < COUNT_OF(directives); i++) {
    if (!equal(directive.text, directives[i].name)) continue;
    if (directives[i].run && (directives[i].runs_when_skipping || !is_skipping(preprocessor)))
      directives[i].run(preprocessor, directive, line);
    return;
  }
  if (is_skipping(preprocessor)) return;
  for (int i = 0; i < COUNT_OF(directives); i++) suggestion_offer(&suggestion, directives[i].name);
  if (suggestion.best)
    fatal(preprocessor->context, directive.location, "unknown directive '#%s'; did you mean '#%s'?",
          directive.text, suggestion.best);
  error(preprocessor->context, directive.location,
        "unknown directive '#%s'; a comment starts with '//'", directive.text);
}

// Gives whether there is a file to go back to.
static bool close_file(Preprocessor *preprocessor) {
  if (preprocessor->conditions.count > LAST(preprocessor->files).conditions_before)
    fatal(preprocessor->context, LAST(preprocessor->conditions).location, "this #if has no #endif");
  if (preprocessor->files.count == 1) return false;
  if (LAST(preprocessor->files).is_module) close_module(preprocessor);
  preprocessor->files.count--;
  return true;
}

Token next_from_file(Preprocessor *preprocessor) {
  for (;;) {
    Token token = lex(&LAST(preprocessor->files).lexer);
    bool is_directive = token.kind == TOKEN_HASH && preprocessor->is_at_line_start;
    preprocessor->is_at_line_start =
        is_directive || token.kind == TOKEN_NEWLINE || token.kind == TOKEN_END;
    if (token.kind == TOKEN_END && !close_file(preprocessor)) return token;
    if (is_directive) run_directive(preprocessor, token);
    if (preprocessor->is_at_line_start || is_skipping(preprocessor)) continue;
    count_token(preprocessor, token.location);
    return token;
  }
}
