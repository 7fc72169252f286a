// What to say of a token that does not fit.
#pragma once
#include "syntax/grammar.h"

enum { REMEMBERED_TOKENS = 3 };

typedef struct {
  Context *context;
  Grammar *grammar;
  Token token, before[REMEMBERED_TOKENS]; // the nearest first
  LIST(Token) open;                       // brackets of all three kinds
  int for_header_depth;                   // how many brackets are open inside a `for (`, or 0
} Situation;

static inline int innermost_bracket(const Situation *at) {
  return at->open.count ? LAST(at->open).kind : TOKEN_END;
}
bool closes_bracket(int kind);
// Just after the token before, which is where a missing one belongs.
Location after_previous(const Situation *at);
bool starts_line(const Situation *at);
void report_unexpected(const Situation *at);
