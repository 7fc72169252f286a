// Tokens, and the lexer that grammar/lexer.re implements.
#pragma once
#include "generated/parser.h"
#include "support/context.h"

enum { TOKEN_END = 0 };

typedef struct {
  const char *text;
  Location location;
  uint8_t kind;
  bool follows_space;
  bool is_painted; // named a macro while that was expanding, and so never expands
} Token;

typedef LIST(Token) Tokens;

typedef struct {
  Context *context;
  const Source *source;
  Table *spellings; // owns the tokens' texts
  const unsigned char *cursor;
} Lexer;

Lexer lexer_for(Context *context, const Source *source, Table *spellings);
Token lex(Lexer *lexer);
// The same for text that may be in another language. It never reports an error.
Token lex_any_text(Lexer *lexer);
// TOKEN_NAME if the name is no keyword.
int keyword_kind(const char *name);
