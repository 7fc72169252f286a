// Between the preprocessor and the parser: finds keywords, drops what a warp ignores, and reports
// text that is no token of the language.
#pragma once
#include "syntax/preprocess.h"

struct Screen {
  Preprocessor *preprocessor;
  Token ahead;
  bool has_ahead;
};

// A token that has been reported comes back as the one that was meant, or as TOKEN_BROKEN.
Token next_screened(Screen *screen);
int peek_kind(Screen *screen);
// These give the tokens as the preprocessor does.
Token peek_token(Screen *screen);
Token take_token(Screen *screen);
