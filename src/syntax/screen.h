// Between the preprocessor and the parser: finds keywords, drops what a warp ignores, and reports
// text that is no token of the language.
#pragma once
#include "syntax/preprocess.h"

typedef struct {
  Preprocessor *preprocessor;
  Token ahead;
  bool has_ahead;
  int location; // 1 + that of the attribute that a whole shader is about to declare, or 0
  struct {
    bool is_in_uniform;
    Token uniform; // the last name in it
  } godot;
  struct {
    bool is_next;
    int depth;
    Token bracket; // that is yet to be given
  } lists;         // in braces, as initial values
} Screen;

// A token that has been reported comes back as the one that was meant, or as TOKEN_BROKEN.
Token next_screened(Screen *screen);
int peek_kind(Screen *screen);
// These give the tokens as the preprocessor does.
Token peek_token(Screen *screen);
Token take_token(Screen *screen);
