#include "syntax/mistakes.h"

static bool accepts(const Situation *at, int kind) { return grammar_accepts(at->grammar, kind); }

bool closes_bracket(int kind) {
  return kind == TOKEN_RIGHT_PAREN || kind == TOKEN_RIGHT_BRACKET || kind == TOKEN_RIGHT_BRACE;
}

Location after_previous(const Situation *at) {
  if (!at->before[0].location.offset) return at->token.location;
  Location location = outside_macros(&at->context->sources, at->before[0].location);
  return (Location){.offset = location.offset + location.length};
}

bool starts_line(const Situation *at) {
  const Sources *sources = &at->context->sources;
  return line_at(sources, after_previous(at)).start !=
         line_at(sources, outside_macros(sources, at->token.location)).start;
}

static bool is_type_word(Token token) {
  return token.kind == TOKEN_NAME &&
         is_listed("float int bool vec2 vec3 vec4 mat2 mat3 mat4", token.text);
}

static const char *describe_expected(const Situation *at) {
  static const struct {
    int kind;
    const char *words;
  } choices[] = {{TOKEN_IF, "a statement"},  {TOKEN_REAL, "an expression"},
                 {TOKEN_RIGHT_PAREN, "')'"}, {TOKEN_RIGHT_BRACKET, "']'"},
                 {TOKEN_COLON, "':'"},       {TOKEN_SEMICOLON, "';'"},
                 {TOKEN_NAME, "a name"},     {TOKEN_WHILE, "'while'"},
                 {TOKEN_LEFT_PAREN, "'('"},  {TOKEN_LEFT_BRACE, "'{'"}};
  if (is_type_word(at->before[0]) && accepts(at, TOKEN_NAME)) return "a name";
  if (at->before[0].kind == TOKEN_QUALIFIER) return "a type";
  int found = 0;
  while (found + 1 < COUNT_OF(choices) && !accepts(at, choices[found].kind)) found++;
  if (choices[found].kind == TOKEN_SEMICOLON && accepts(at, TOKEN_LEFT_BRACE)) return "'{' or ';'";
  bool is_parameter = at->before[0].kind == TOKEN_COMMA && accepts(at, TOKEN_QUALIFIER);
  return is_parameter ? "a parameter" : choices[found].words;
}

// As in `float a = 0,5;`.
static bool is_decimal_comma(const Situation *at) {
  Token comma = at->before[0];
  return at->before[1].kind == TOKEN_INTEGER && comma.kind == TOKEN_COMMA &&
         at->token.kind == TOKEN_INTEGER && at->token.location.offset == comma.location.offset + 1;
}

// Gives whether this is a habit from another language, or a form that warps lack.
static bool report_habit(const Situation *at) {
  Context *context = at->context;
  Token token = at->token;
  const Token *before = at->before;
  bool follows_qualified_name =
      before[0].kind == TOKEN_NAME && before[1].kind == TOKEN_QUALIFIER && !is_type_word(before[0]);
  if (token.kind == TOKEN_NAME && is_listed("and or", token.text))
    error(context, token.location, "GLSL writes '%s' as '%s'", token.text,
          token.text[0] == 'a' ? "&&" : "||");
  else if (before[0].kind == TOKEN_NAME && equal(before[0].text, "not"))
    error(context, before[0].location, "GLSL writes 'not' as '!'");
  else if (before[0].kind == TOKEN_RIGHT_PAREN && is_type_word(before[1]) &&
           before[2].kind == TOKEN_LEFT_PAREN && accepts(at, TOKEN_STAR))
    error(context, before[1].location, "GLSL has no casts; convert with %s(...)", before[1].text);
  else if (is_decimal_comma(at))
    error(context, before[0].location, "this ',' is not a decimal point; write %s.%s",
          before[1].text, token.text);
  else if (follows_qualified_name && (token.kind == TOKEN_ASSIGN || token.kind == TOKEN_SEMICOLON))
    error(context, before[0].location, "'%s' needs a type, as in '%s float %s'", before[0].text,
          before[1].text, before[0].text);
  else
    return false;
  return true;
}

static void add_hint(const Situation *at, const char *expected) {
  Context *context = at->context;
  int kind = at->token.kind, before = at->before[0].kind;
  bool is_operand = kind == TOKEN_NAME || kind == TOKEN_REAL || kind == TOKEN_INTEGER;
  if (is_operand && accepts(at, TOKEN_STAR) && !starts_line(at))
    note(context, NOWHERE, "or an operator%s is missing here",
         innermost_bracket(at) == TOKEN_LEFT_PAREN ? " or ','" : ", such as '*',");
  else if (equal(expected, "')'") || equal(expected, "']'"))
    note(context, LAST(at->open).location, "to match this '%s'", LAST(at->open).text);
  else if (before == TOKEN_ASSIGN && (kind == TOKEN_LEFT_BRACE || kind == TOKEN_LEFT_BRACKET))
    note(context, NOWHERE,
         "GLSL writes a vector as vec3(1, 2, 3), and an array as float[](1.0, 2.0)");
  else if (kind != TOKEN_END && is_name_start(at->token.text[0]) && kind != TOKEN_NAME &&
           before == TOKEN_NAME)
    note(context, NOWHERE, "'%s' is a keyword, and cannot be a name", at->token.text);
  else if (at->for_header_depth == at->open.count && at->open.count && equal(expected, "';'"))
    note(context, NOWHERE,
         "a 'for' has three parts with ';' between them, as in 'for (int i = 0; i < 4; i++)'");
}

void report_unexpected(const Situation *at) {
  Context *context = at->context;
  Token token = at->token;
  if (report_habit(at)) return;
  const char *expected = describe_expected(at);
  bool is_far = token.kind == TOKEN_END || (starts_line(at) && !accepts(at, TOKEN_IF));
  Location location = is_far ? after_previous(at) : token.location;
  if (token.kind == TOKEN_END)
    error(context, location, "expected %s, but the text ends here", expected);
  else if (closes_bracket(token.kind) && !at->open.count)
    error(context, token.location, "this '%s' has nothing to close", token.text);
  else if (token.kind == TOKEN_ELSE)
    error(context, token.location, "this 'else' has no 'if' before it");
  else
    error(context, location, "expected %s, found '%s'", expected, token.text);
  add_hint(at, expected);
}
