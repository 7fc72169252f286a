// Feeds the grammar, and recovers from what does not fit it.
#include "syntax/parse.h"

#include "syntax/link.h"
#include "syntax/mistakes.h"
#include "syntax/screen.h"

typedef struct {
  Situation at;
  Builder builder;
  Screen screen;
  LIST(const char *) names; // in the statement so far
  bool is_quiet;            // just after an error, when another would only be its echo
} Parser;

static bool accepts(const Parser *parser, int kind) {
  return grammar_accepts(parser->at.grammar, kind);
}

static void read_token(Parser *parser) {
  Situation *at = &parser->at;
  if (at->token.kind == TOKEN_NAME) PUSH(at->context->arena, parser->names, at->token.text);
  for (int i = REMEMBERED_TOKENS - 1; i >= 0; i--)
    at->before[i] = i ? at->before[i - 1] : at->token;
  at->token = next_screened(&parser->screen);
}

static void feed(Parser *parser) {
  Situation *at = &parser->at;
  int kind = at->token.kind;
  grammar_feed(at->grammar, at->token);
  if (kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET || kind == TOKEN_LEFT_BRACE)
    PUSH(at->context->arena, at->open, at->token);
  if (closes_bracket(kind)) at->open.count--;
  if (at->before[0].kind == TOKEN_FOR) at->for_header_depth = at->open.count;
  if (at->open.count < at->for_header_depth) at->for_header_depth = 0;
  if (kind == TOKEN_SEMICOLON || kind == TOKEN_LEFT_BRACE || kind == TOKEN_RIGHT_BRACE)
    parser->names.count = 0;
  parser->is_quiet = false;
  read_token(parser);
}

// Skips to the end of the statement in hand, with any block that belongs to it.
static void skip_statement(Parser *parser) {
  Situation *at = &parser->at;
  int parentheses = 0, braces = 0;
  for (; at->open.count && innermost_bracket(at) != TOKEN_LEFT_BRACE; at->open.count--)
    parentheses++;
  for (bool is_done = false; !is_done && at->token.kind != TOKEN_END; read_token(parser)) {
    int kind = at->token.kind;
    if (kind == TOKEN_RIGHT_BRACE && !braces && at->open.count) break;
    parentheses += (kind == TOKEN_LEFT_PAREN) - (kind == TOKEN_RIGHT_PAREN);
    braces += (kind == TOKEN_LEFT_BRACE) - (kind == TOKEN_RIGHT_BRACE);
    bool is_in_header = at->for_header_depth && parentheses > 0;
    is_done =
        braces <= 0 && (kind == TOKEN_RIGHT_BRACE || (kind == TOKEN_SEMICOLON && !is_in_header));
  }
  at->for_header_depth = 0;
}

// The first time, only the innermost statement goes. If the next token does not fit after that
// either, as where a `do` still wants its `while`, so does all that is open in the block.
static void abandon_statement(Parser *parser) {
  Token broken = {.kind = parser->is_quiet ? TOKEN_ABANDONED : TOKEN_BROKEN,
                  .location = parser->at.token.location};
  skip_statement(parser);
  Program *program = parser->builder.program;
  for (int i = 0; i < parser->names.count; i++)
    table_set(&program->excused, parser->names.items[i], program);
  parser->names.count = 0;
  program->is_broken = parser->is_quiet = true;
  grammar_unwind_to(parser->at.grammar, broken.kind);
  grammar_feed(parser->at.grammar, broken);
}

static bool lacks_semicolon(const Parser *parser) {
  if (!accepts(parser, TOKEN_SEMICOLON) || accepts(parser, TOKEN_IF) ||
      accepts(parser, TOKEN_LEFT_BRACE))
    return false;
  Token token = parser->at.token;
  return token.kind == TOKEN_RIGHT_BRACE ||
         (starts_line(&parser->at) && is_name_start(token.text[0]));
}

// After `struct S { ... }` a name fits, as a variable's; but on a new line it starts a statement.
static bool runs_on_from_struct(Parser *parser) {
  const Situation *at = &parser->at;
  if (at->before[0].kind != TOKEN_RIGHT_BRACE || at->token.kind != TOKEN_NAME ||
      !lacks_semicolon(parser))
    return false;
  int next = peek_kind(&parser->screen);
  return next == TOKEN_NAME || next == TOKEN_DOT || is_listed("offset position", at->token.text);
}

static void recover(Parser *parser) {
  Situation *at = &parser->at;
  bool is_reported = at->token.kind == TOKEN_BROKEN || parser->is_quiet;
  if (!is_reported && lacks_semicolon(parser)) {
    error(at->context, after_previous(at), "expected ';' after '%s'", at->before[0].text);
    grammar_feed(at->grammar, (Token){.kind = TOKEN_SEMICOLON, .location = at->token.location});
    parser->is_quiet = true;
    return;
  }
  if (!is_reported) report_unexpected(at);
  abandon_statement(parser);
}

// The last ';' is optional.
static void finish(Parser *parser) {
  Situation *at = &parser->at;
  if (!accepts(parser, TOKEN_END) && !accepts(parser, TOKEN_IF) &&
      accepts(parser, TOKEN_SEMICOLON) && !at->open.count)
    grammar_feed(at->grammar, (Token){.kind = TOKEN_SEMICOLON, .location = after_previous(at)});
  if (!accepts(parser, TOKEN_END) && innermost_bracket(at) != TOKEN_LEFT_BRACE) {
    if (!parser->is_quiet) report_unexpected(at);
    abandon_statement(parser);
  }
  if (innermost_bracket(at) == TOKEN_LEFT_BRACE) {
    error(at->context, after_previous(at), "expected '}', but the text ends here");
    note(at->context, LAST(at->open).location, "to match this '{'");
  }
  if (!accepts(parser, TOKEN_END)) stop(at->context);
  grammar_feed(at->grammar, at->token);
}

Program *parse(Context *context, const Source *source, const Includes *includes) {
  return parse_as_shader(context, source, includes, NULL, NULL);
}

Program *parse_as_shader(Context *context, const Source *source, const Includes *includes,
                         Shader *shader, const ReadingHooks *hooks) {
  Program *program = NEW(context->arena, Program);
  *program = (Program){.source = source, .shader = shader, .excused = table_in(context->arena)};
  Parser parser = {.at.context = context, .builder = {context, program}};
  parser.screen.preprocessor = preprocessor_create(context, source, includes, program, hooks);
  parser.at.grammar = grammar_create(&parser.builder);
  for (read_token(&parser); parser.at.token.kind != TOKEN_END;) {
    int kind = parser.at.token.kind;
    if (kind != TOKEN_BROKEN && accepts(&parser, kind) && !runs_on_from_struct(&parser))
      feed(&parser);
    else
      recover(&parser);
  }
  finish(&parser);
  link_modules(parser.screen.preprocessor);
  return program;
}
