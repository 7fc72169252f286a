// The integer expressions of #if and #elif, by precedence climbing.
#include <stdlib.h>

#include "syntax/preprocess.h"

typedef struct {
  Preprocessor *preprocessor;
  Tokens tokens;
  int at, depth;
  int unevaluated; // how many && and || have already been decided around this point
  Location directive;
} Reader;

static Token peek(const Reader *reader) {
  if (reader->at < reader->tokens.count) return reader->tokens.items[reader->at];
  return (Token){.location =
                     reader->tokens.count ? LAST(reader->tokens).location : reader->directive};
}

static bool eat(Reader *reader, int kind) {
  bool fits = peek(reader).kind == kind;
  reader->at += fits;
  return fits;
}

static _Noreturn void expected(const Reader *reader, const char *what) {
  Token found = peek(reader);
  Context *context = reader->preprocessor->context;
  if (!found.text) fatal(context, found.location, "expected %s at the end of this condition", what);
  fatal(context, found.location, "expected %s in this condition, found '%s'", what, found.text);
}

static int precedence(int kind) {
  switch (kind) {
  case TOKEN_OR: return 1;
  case TOKEN_AND: return 2;
  case TOKEN_BIT_OR: return 3;
  case TOKEN_BIT_XOR: return 4;
  case TOKEN_BIT_AND: return 5;
  case TOKEN_EQUAL:
  case TOKEN_NOT_EQUAL: return 6;
  case TOKEN_LESS:
  case TOKEN_LESS_EQUAL:
  case TOKEN_GREATER:
  case TOKEN_GREATER_EQUAL: return 7;
  case TOKEN_SHIFT_LEFT:
  case TOKEN_SHIFT_RIGHT: return 8;
  case TOKEN_PLUS:
  case TOKEN_MINUS: return 9;
  case TOKEN_STAR:
  case TOKEN_SLASH:
  case TOKEN_PERCENT: return 10;
  default: return 0;
  }
}

// The operands hold 32 bits, so nothing here overflows.
static int64_t operate(int kind, int64_t a, int64_t b) {
  switch (kind) {
  case TOKEN_OR: return a || b;
  case TOKEN_AND: return a && b;
  case TOKEN_BIT_OR: return a | b;
  case TOKEN_BIT_XOR: return a ^ b;
  case TOKEN_BIT_AND: return a & b;
  case TOKEN_EQUAL: return a == b;
  case TOKEN_NOT_EQUAL: return a != b;
  case TOKEN_LESS: return a < b;
  case TOKEN_LESS_EQUAL: return a <= b;
  case TOKEN_GREATER: return a > b;
  case TOKEN_GREATER_EQUAL: return a >= b;
  case TOKEN_SHIFT_LEFT: return (uint32_t)a << (b & 31);
  case TOKEN_SHIFT_RIGHT: return a >> (b & 31);
  case TOKEN_PLUS: return a + b;
  case TOKEN_MINUS: return a - b;
  case TOKEN_STAR: return a * b;
  case TOKEN_SLASH: return b ? a / b : 0;
  default: return b ? a % b : 0;
  }
}

static int32_t read_expression(Reader *reader, int lowest);
static int32_t read_operand(Reader *reader);

static int64_t read_nested_operand(Reader *reader) {
  Token token = peek(reader);
  if (eat(reader, TOKEN_INTEGER) || eat(reader, TOKEN_UNSIGNED))
    return (uint32_t)strtoull(token.text, NULL, 0);
  if (eat(reader, TOKEN_NAME)) return equal(token.text, "true"); // as in C, an undefined name is 0
  if (eat(reader, TOKEN_PLUS)) return read_operand(reader);
  if (eat(reader, TOKEN_MINUS)) return -(int64_t)read_operand(reader);
  if (eat(reader, TOKEN_NOT)) return !read_operand(reader);
  if (eat(reader, TOKEN_BIT_NOT)) return ~read_operand(reader);
  if (!eat(reader, TOKEN_LEFT_PAREN)) expected(reader, "a whole number");
  int32_t value = read_expression(reader, 1);
  if (!eat(reader, TOKEN_RIGHT_PAREN)) expected(reader, "')'");
  return value;
}

static int32_t read_operand(Reader *reader) {
  if (++reader->depth > LIMIT_MACRO_DEPTH)
    fatal(reader->preprocessor->context, peek(reader).location,
          "this condition is nested more than %d deep, which is the limit", LIMIT_MACRO_DEPTH);
  int32_t value = (int32_t)(uint32_t)read_nested_operand(reader);
  reader->depth--;
  return value;
}

static int32_t read_expression(Reader *reader, int lowest) {
  int32_t value = read_operand(reader);
  for (Token op; precedence((op = peek(reader)).kind) >= lowest;) {
    reader->at++;
    bool is_decided = op.kind == (value ? TOKEN_OR : TOKEN_AND);
    reader->unevaluated += is_decided;
    int32_t right = read_expression(reader, precedence(op.kind) + 1);
    reader->unevaluated -= is_decided;
    if ((op.kind == TOKEN_SLASH || op.kind == TOKEN_PERCENT) && !right && !reader->unevaluated)
      fatal(reader->preprocessor->context, op.location, "division by zero in this condition");
    value = (int32_t)(uint32_t)operate(op.kind, value, right);
  }
  return value;
}

// Replaces `defined NAME` and `defined(NAME)`, which must come before macros expand.
static Tokens with_defined_resolved(Reader *reader) {
  Tokens resolved = {0};
  while (reader->at < reader->tokens.count) {
    Token token = reader->tokens.items[reader->at++];
    if (equal(token.text, "defined")) {
      bool is_enclosed = eat(reader, TOKEN_LEFT_PAREN);
      Token name = peek(reader);
      if (!eat(reader, TOKEN_NAME)) expected(reader, "a macro's name");
      if (is_enclosed && !eat(reader, TOKEN_RIGHT_PAREN)) expected(reader, "')'");
      token.kind = TOKEN_INTEGER;
      token.text = is_defined(reader->preprocessor, name.text) ? "1" : "0";
    }
    PUSH(reader->preprocessor->context->arena, resolved, token);
  }
  return resolved;
}

bool condition_holds(Preprocessor *preprocessor, Token directive, Tokens line) {
  Reader reader = {.preprocessor = preprocessor, .tokens = line, .directive = directive.location};
  reader.tokens = expand_tokens(preprocessor, with_defined_resolved(&reader));
  reader.at = 0;
  int32_t value = read_expression(&reader, 1);
  if (reader.at < reader.tokens.count) expected(&reader, "an operator");
  return value != 0;
}
