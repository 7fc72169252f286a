#include "syntax/screen.h"

#include <string.h>

#include "support/encoding.h"

static const struct {
  const char *typed, *meant;
  int kind;
} look_alikes[] = {{"\u2212", "-", TOKEN_MINUS},
                   {"\u2010", "-", TOKEN_MINUS},
                   {"\u2011", "-", TOKEN_MINUS},
                   {"\u2012", "-", TOKEN_MINUS},
                   {"\u2013", "-", TOKEN_MINUS},
                   {"\u2014", "-", TOKEN_MINUS},
                   {"\u00D7", "*", TOKEN_STAR},
                   {"\u00B7", "*", TOKEN_STAR},
                   {"\u2217", "*", TOKEN_STAR},
                   {"\u22C5", "*", TOKEN_STAR},
                   {"\u00F7", "/", TOKEN_SLASH},
                   {"\u2215", "/", TOKEN_SLASH},
                   {"\u2044", "/", TOKEN_SLASH},
                   {"\u2264", "<=", TOKEN_LESS_EQUAL},
                   {"\u2265", ">=", TOKEN_GREATER_EQUAL},
                   {"\u2260", "!=", TOKEN_NOT_EQUAL},
                   {"\u037E", ";", TOKEN_SEMICOLON},
                   {"\uFF1B", ";", TOKEN_SEMICOLON},
                   {"\uFF0C", ",", TOKEN_COMMA},
                   {"\uFF08", "(", TOKEN_LEFT_PAREN},
                   {"\uFF09", ")", TOKEN_RIGHT_PAREN},
                   {"\uFF1D", "=", TOKEN_ASSIGN},
                   {"\uFF0B", "+", TOKEN_PLUS},
                   {"\uFF0D", "-", TOKEN_MINUS},
                   {"\u03C0", "PI", TOKEN_NAME},
                   {"\u03C4", "TAU", TOKEN_NAME},
                   {"\u201C", "\"", TOKEN_BROKEN},
                   {"\u201D", "\"", TOKEN_BROKEN},
                   {"===", "==", TOKEN_EQUAL},
                   {"!==", "!=", TOKEN_NOT_EQUAL},
                   {"->", ".", TOKEN_BROKEN}};

static Token report_stray(Context *context, Token token) {
  const char *cursor = token.text;
  uint32_t code = *cursor ? next_code_point(&cursor) : 0;
  bool is_plain = code > ' ' && code < 0x7F;
  const char *what = is_plain ? format(context->arena, "'%s'", token.text)
                     : code < 0xA0
                         ? format(context->arena, "character U+%04X", code)
                         : format(context->arena, "character '%s' (U+%04X)", token.text, code);
  for (int i = 0; i < COUNT_OF(look_alikes); i++) {
    if (!equal(token.text, look_alikes[i].typed)) continue;
    error(context, token.location, "unexpected %s; did you mean '%s'?", what, look_alikes[i].meant);
    return (Token){
        .text = look_alikes[i].meant, .location = token.location, .kind = look_alikes[i].kind};
  }
  bool is_power = equal(token.text, "**");
  if (is_power)
    error(context, token.location, "GLSL has no '**'; write pow(x, y) for a power");
  else
    error(context, token.location, "unexpected %s", what);
  if (!code)
    note(context, NOWHERE, "if the file is UTF-16, save it with a byte order mark, or as UTF-8");
  token.kind = is_power ? TOKEN_STAR : TOKEN_BROKEN;
  return token;
}

static Token report_foreign(Context *context, Token token) {
  if (token.kind == TOKEN_STRAY) return report_stray(context, token);
  if (token.kind == TOKEN_STRING)
    error(context, token.location, "GLSL has no strings");
  else if (token.kind != TOKEN_BAD_NUMBER)
    error(context, token.location, "unexpected '%s'; a directive must start its line", token.text);
  else if (is_listed("e E", token.text + strspn(token.text, "0123456789.")))
    error(context, token.location, "'%s' is not a number: its exponent has no digits", token.text);
  else if (strchr(token.text, '.') != strrchr(token.text, '.'))
    error(context, token.location, "'%s' is not a number: it has two points", token.text);
  else
    error(context, token.location,
          "'%s' is not a number; to multiply, write '*' between a number and a name", token.text);
  token.kind = TOKEN_BROKEN;
  return token;
}

Token peek_token(Screen *screen) {
  if (!screen->has_ahead) screen->ahead = next_expanded(screen->preprocessor);
  if (screen->ahead.kind == TOKEN_NAME) screen->ahead.kind = keyword_kind(screen->ahead.text);
  screen->preprocessor->previous = screen->ahead;
  screen->has_ahead = true;
  return screen->ahead;
}

int peek_kind(Screen *screen) { return peek_token(screen).kind; }

Token take_token(Screen *screen) {
  Token token = peek_token(screen);
  screen->has_ahead = false;
  return token;
}

static bool is_interpolation(const char *word) {
  return is_listed("smooth centroid invariant flat noperspective precise", word);
}

static bool skip_layout(Screen *screen, Token token) {
  Preprocessor *preprocessor = screen->preprocessor;
  if (peek_kind(screen) != TOKEN_LEFT_PAREN || !equal(token.text, "layout")) return false;
  Tokens qualifiers = {0};
  while (peek_kind(screen) != TOKEN_END && token.kind != TOKEN_RIGHT_PAREN) {
    token = take_token(screen);
    if (equal(token.text, "row_major")) preprocessor->program->row_major = token.location;
    PUSH(preprocessor->context->arena, qualifiers, token);
  }
  if (preprocessor->hooks) preprocessor->hooks->note_layout(screen, qualifiers);
  return true;
}

// These words are keywords only where a qualifier can stand, so that they may be names elsewhere.
static bool is_interpolation_qualifier(Screen *screen, Token token) {
  Token next = peek_token(screen);
  bool precedes_qualifier =
      next.kind == TOKEN_QUALIFIER || (next.kind == TOKEN_NAME && is_interpolation(next.text));
  return precedes_qualifier && is_interpolation(token.text);
}

Token next_screened(Screen *screen) {
  const ReadingHooks *hooks = screen->preprocessor->hooks;
  for (;;) {
    Token token = hooks ? hooks->next_token(screen) : take_token(screen);
    switch (token.kind) {
    case TOKEN_PRECISION_QUALIFIER: continue;
    case TOKEN_STRAY:
    case TOKEN_STRING:
    case TOKEN_BAD_NUMBER:
    case TOKEN_HASH:
    case TOKEN_PASTE: return report_foreign(screen->preprocessor->context, token);
    case TOKEN_NAME:
      if (skip_layout(screen, token)) continue;
      if (is_interpolation_qualifier(screen, token)) {
        if (!equal(token.text, "flat")) continue;
        token.kind = TOKEN_QUALIFIER;
      }
      // `invariant v;` has the form of a precision statement, and means as little here.
      if (peek_token(screen).kind == TOKEN_NAME && equal(token.text, "invariant"))
        token.kind = TOKEN_PRECISION;
      if (peek_token(screen).kind == TOKEN_PRECISION_QUALIFIER && equal(token.text, "precision"))
        token.kind = TOKEN_PRECISION;
      return token;
    default: return token;
    }
  }
}
