#include "syntax/parse.h"

#include <string.h>

#include "syntax/grammar.h"
#include "syntax/screen.h"

typedef struct {
  Context *context;
  Builder builder;
  Grammar *grammar;
  Screen screen;
  Token token, previous;
  Tokens open;              // brackets of all three kinds
  LIST(const char *) names; // in the statement so far
  int for_header_depth;     // how many brackets are open inside a `for (`, or 0
  bool is_quiet;            // just after an error, when another would only be its echo
} Parser;

static bool accepts(Parser *parser, int kind) { return grammar_accepts(parser->grammar, kind); }
static bool opens(int kind) {
  return kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET || kind == TOKEN_LEFT_BRACE;
}
static bool closes(int kind) {
  return kind == TOKEN_RIGHT_PAREN || kind == TOKEN_RIGHT_BRACKET || kind == TOKEN_RIGHT_BRACE;
}
static int innermost(const Parser *parser) {
  return parser->open.count ? LAST(parser->open).kind : TOKEN_END;
}

static void read_token(Parser *parser) {
  if (parser->token.kind == TOKEN_NAME)
    PUSH(parser->context->arena, parser->names, parser->token.text);
  parser->previous = parser->token;
  parser->token = next_screened(&parser->screen);
}

static void feed(Parser *parser) {
  Token token = parser->token;
  grammar_feed(parser->grammar, token);
  if (opens(token.kind)) PUSH(parser->context->arena, parser->open, token);
  if (closes(token.kind)) parser->open.count--;
  if (parser->previous.kind == TOKEN_FOR) parser->for_header_depth = parser->open.count;
  if (parser->open.count < parser->for_header_depth) parser->for_header_depth = 0;
  if (token.kind == TOKEN_SEMICOLON || token.kind == TOKEN_LEFT_BRACE ||
      token.kind == TOKEN_RIGHT_BRACE)
    parser->names.count = 0;
  parser->is_quiet = false;
  read_token(parser);
}

static Location after_previous(const Parser *parser) {
  if (!parser->previous.location.offset) return parser->token.location;
  Location location = outside_macros(&parser->context->sources, parser->previous.location);
  return (Location){.offset = location.offset + location.length};
}

static bool starts_line(const Parser *parser) {
  const Sources *sources = &parser->context->sources;
  return line_at(sources, after_previous(parser)).start !=
         line_at(sources, outside_macros(sources, parser->token.location)).start;
}

static const char *describe_expected(Parser *parser) {
  static const struct {
    int kind;
    const char *words;
  } choices[] = {{TOKEN_IF, "a statement"},  {TOKEN_REAL, "an expression"},
                 {TOKEN_RIGHT_PAREN, "')'"}, {TOKEN_RIGHT_BRACKET, "']'"},
                 {TOKEN_COLON, "':'"},       {TOKEN_SEMICOLON, "';'"},
                 {TOKEN_NAME, "a name"},     {TOKEN_WHILE, "'while'"},
                 {TOKEN_LEFT_PAREN, "'('"},  {TOKEN_LEFT_BRACE, "'{'"}};
  int found = 0;
  while (found + 1 < COUNT_OF(choices) && !accepts(parser, choices[found].kind)) found++;
  if (choices[found].kind == TOKEN_SEMICOLON && accepts(parser, TOKEN_LEFT_BRACE))
    return "'{' or ';'";
  bool wants_type = choices[found].kind == TOKEN_REAL && accepts(parser, TOKEN_QUALIFIER) &&
                    parser->previous.kind != TOKEN_LEFT_PAREN;
  return wants_type ? "a type" : choices[found].words;
}

static void add_hints(Parser *parser, const char *expected) {
  Context *context = parser->context;
  int kind = parser->token.kind, before = parser->previous.kind;
  bool is_operand = kind == TOKEN_NAME || kind == TOKEN_REAL || kind == TOKEN_INTEGER;
  if (is_operand && accepts(parser, TOKEN_STAR) && !starts_line(parser))
    note(context, NOWHERE, "or an operator%s is missing here",
         innermost(parser) == TOKEN_LEFT_PAREN ? " or ','" : ", such as '*',");
  else if (equal(expected, "')'") || equal(expected, "']'"))
    note(context, LAST(parser->open).location, "to match this '%s'", LAST(parser->open).text);
  else if (before == TOKEN_ASSIGN && (kind == TOKEN_LEFT_BRACE || kind == TOKEN_LEFT_BRACKET))
    note(context, NOWHERE,
         "GLSL writes a vector as vec3(1, 2, 3), and an array as float[](1.0, 2.0)");
  else if (kind == TOKEN_LEFT_BRACE && equal(expected, "a name"))
    note(context, NOWHERE, "interface blocks are not supported; declare each variable on its own");
  else if (kind != TOKEN_END && is_name_start(parser->token.text[0]) && kind != TOKEN_NAME &&
           before == TOKEN_NAME)
    note(context, NOWHERE, "'%s' is a keyword, and cannot be a name", parser->token.text);
}

static void report_unexpected(Parser *parser) {
  Token token = parser->token;
  const char *expected = describe_expected(parser);
  bool is_far = token.kind == TOKEN_END || (starts_line(parser) && !accepts(parser, TOKEN_IF));
  Location location = is_far ? after_previous(parser) : token.location;
  if (token.kind == TOKEN_END)
    error(parser->context, location, "expected %s, but the text ends here", expected);
  else if (closes(token.kind) && !parser->open.count)
    error(parser->context, token.location, "this '%s' has nothing to close", token.text);
  else if (token.kind == TOKEN_ELSE)
    error(parser->context, token.location, "this 'else' has no 'if' before it");
  else
    error(parser->context, location, "expected %s, found '%s'", expected, token.text);
  add_hints(parser, expected);
}

// Skips to the end of the statement in hand, with any block that belongs to it.
static void skip_statement(Parser *parser) {
  int parentheses = 0, braces = 0;
  for (; parser->open.count && innermost(parser) != TOKEN_LEFT_BRACE; parser->open.count--)
    parentheses++;
  for (bool is_done = false; !is_done && parser->token.kind != TOKEN_END; read_token(parser)) {
    int kind = parser->token.kind;
    if (kind == TOKEN_RIGHT_BRACE && !braces && parser->open.count) break;
    parentheses += (kind == TOKEN_LEFT_PAREN) - (kind == TOKEN_RIGHT_PAREN);
    braces += (kind == TOKEN_LEFT_BRACE) - (kind == TOKEN_RIGHT_BRACE);
    bool is_in_header = parser->for_header_depth && parentheses > 0;
    is_done =
        braces <= 0 && (kind == TOKEN_RIGHT_BRACE || (kind == TOKEN_SEMICOLON && !is_in_header));
  }
  parser->for_header_depth = 0;
}

static void abandon_statement(Parser *parser) {
  Token broken = {.kind = TOKEN_BROKEN, .location = parser->token.location};
  skip_statement(parser);
  Program *program = parser->builder.program;
  for (int i = 0; i < parser->names.count; i++)
    table_set(&program->excused, parser->names.items[i], program);
  parser->names.count = 0;
  program->is_broken = parser->is_quiet = true;
  grammar_unwind_to(parser->grammar, TOKEN_BROKEN);
  grammar_feed(parser->grammar, broken);
}

static bool lacks_semicolon(Parser *parser) {
  int kind = parser->token.kind;
  if (!accepts(parser, TOKEN_SEMICOLON) || accepts(parser, TOKEN_IF) ||
      accepts(parser, TOKEN_LEFT_BRACE))
    return false;
  return kind == TOKEN_RIGHT_BRACE || (starts_line(parser) && is_name_start(parser->token.text[0]));
}

static void recover(Parser *parser) {
  bool is_reported = parser->token.kind == TOKEN_BROKEN || parser->is_quiet;
  if (!is_reported && lacks_semicolon(parser)) {
    error(parser->context, after_previous(parser), "expected ';' after '%s'",
          parser->previous.text);
    grammar_feed(parser->grammar,
                 (Token){.kind = TOKEN_SEMICOLON, .location = parser->token.location});
    parser->is_quiet = true;
    return;
  }
  if (!is_reported) report_unexpected(parser);
  abandon_statement(parser);
}

// The last ';' is optional.
static void finish(Parser *parser) {
  if (!accepts(parser, TOKEN_END) && !accepts(parser, TOKEN_IF) &&
      accepts(parser, TOKEN_SEMICOLON) && !parser->open.count)
    grammar_feed(parser->grammar,
                 (Token){.kind = TOKEN_SEMICOLON, .location = after_previous(parser)});
  if (!accepts(parser, TOKEN_END) && innermost(parser) != TOKEN_LEFT_BRACE) {
    if (!parser->is_quiet) report_unexpected(parser);
    abandon_statement(parser);
  }
  if (innermost(parser) == TOKEN_LEFT_BRACE) {
    error(parser->context, after_previous(parser), "expected '}', but the text ends here");
    note(parser->context, LAST(parser->open).location, "to match this '{'");
  }
  if (!accepts(parser, TOKEN_END)) stop(parser->context);
  grammar_feed(parser->grammar, parser->token);
}

Program *parse(Context *context, const Source *source, const Includes *includes) {
  Program *program = NEW(context->arena, Program);
  *program = (Program){.source = source, .excused = table_in(context->arena)};
  Parser parser = {.context = context, .builder = {context, program}};
  parser.screen.preprocessor = preprocessor_create(context, source, includes, program);
  parser.grammar = grammar_create(&parser.builder);
  for (read_token(&parser); parser.token.kind != TOKEN_END;) {
    if (parser.token.kind != TOKEN_BROKEN && accepts(&parser, parser.token.kind))
      feed(&parser);
    else
      recover(&parser);
  }
  finish(&parser);
  return program;
}
