#include "target/declarations.h"

#include <stdlib.h>

#include "syntax/token.h"

typedef struct {
  Arena *arena;
  Lexer lexer;
  Token token;
} Reader;

static void advance(Reader *reader) { reader->token = lex_any_text(&reader->lexer); }

static bool is_at_line_end(const Reader *reader) {
  return reader->token.kind == TOKEN_NEWLINE || reader->token.kind == TOKEN_END;
}

// Takes the token if it is one of the words.
static bool eat(Reader *reader, const char *words) {
  if (is_at_line_end(reader) || !is_listed(words, reader->token.text)) return false;
  advance(reader);
  return true;
}

// Null if the token is of another kind.
static const char *take(Reader *reader, int kind) {
  if (reader->token.kind != kind) return NULL;
  const char *text = reader->token.text;
  advance(reader);
  return text;
}

static bool read_qualifiers(Reader *reader, Port *port) {
  if (eat(reader, "layout"))
    while (!is_at_line_end(reader) && !eat(reader, ")")) advance(reader);
  port->is_flat = eat(reader, "flat");
  if (eat(reader, "uniform"))
    port->qualifier = QUALIFIER_UNIFORM;
  else if (eat(reader, "in attribute"))
    port->qualifier = QUALIFIER_ATTRIBUTE;
  else if (eat(reader, "out varying"))
    port->qualifier = QUALIFIER_VARYING;
  else
    return false;
  eat(reader, "highp mediump lowp");
  return true;
}

static bool read_array_length(Reader *reader, Port *port) {
  const char *digits = take(reader, TOKEN_INTEGER);
  long length = digits ? strtol(digits, NULL, 0) : 0;
  if (length < 1 || length > LIMIT_ARRAY_SCALARS) return false;
  port->type = type_array(reader->arena, port->type, (int)length);
  return eat(reader, "]");
}

// Stops at the ';'.
static bool read_port(Reader *reader, Port *port) {
  if (!read_qualifiers(reader, port)) return false;
  const char *type = take(reader, TOKEN_NAME);
  if (!type) return false;
  port->type = type_named(reader->arena, type);
  port->name = take(reader, TOKEN_NAME);
  if (!port->type || !has_values(port->type) || !port->name) return false;
  if (eat(reader, "[") && !read_array_length(reader, port)) return false;
  return reader->token.kind == TOKEN_SEMICOLON;
}

static int end_of(Token token) { return (int)(token.location.offset + token.location.length); }

static bool read_declaration(Reader *reader, Declaration *declaration) {
  const char *text = reader->lexer.source->text;
  int start = (int)reader->token.location.offset;
  while (start && (text[start - 1] == ' ' || text[start - 1] == '\t')) start--;
  *declaration = (Declaration){new_port(NULL, NULL, QUALIFIER_UNIFORM), start};
  if (!read_port(reader, &declaration->port)) return false;
  declaration->end = declaration->line_end = end_of(reader->token);
  advance(reader);
  if (is_at_line_end(reader)) declaration->line_end = end_of(reader->token);
  return true;
}

Declarations find_declarations(Context *context, const char *text, int length) {
  Source source = {.text = text, .length = length};
  Table spellings = table_in(context->arena);
  Reader reader = {context->arena, lexer_for(context, &source, &spellings)};
  Declarations declarations = {0};
  do {
    advance(&reader);
    Declaration declaration;
    if (read_declaration(&reader, &declaration)) PUSH(context->arena, declarations, declaration);
    while (!is_at_line_end(&reader)) advance(&reader);
  } while (reader.token.kind != TOKEN_END);
  return declarations;
}
