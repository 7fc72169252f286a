// The parser that grammar/parser.y implements, one token at a time.
#pragma once
#include "syntax/ast.h"

typedef struct Grammar Grammar;

Grammar *grammar_create(Builder *builder);
bool grammar_accepts(Grammar *grammar, int kind);
// The token must be one that is accepted.
void grammar_feed(Grammar *grammar, Token token);
// Drops what has been read until a token of this kind fits.
void grammar_unwind_to(Grammar *grammar, int kind);
