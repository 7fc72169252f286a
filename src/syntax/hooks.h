// Where a whole shader is read otherwise than a warp. shader/reading.c fills these in.
#pragma once
#include "syntax/token.h"

typedef struct Preprocessor Preprocessor;
typedef struct Screen Screen;

typedef struct {
  // The directive in hand brings in other text, or would if it had not done so before.
  void (*note_inclusion)(Preprocessor *preprocessor);
  void (*note_included)(Preprocessor *preprocessor, const Source *source);
  // Gives whether the #include needs no file. It may shorten the line.
  bool (*include_chunk)(Preprocessor *preprocessor, Tokens *line);
  void (*note_definition)(Preprocessor *preprocessor, Token name);
  void (*read_version)(Preprocessor *preprocessor, Token directive, Tokens line);
  void (*note_binding)(Preprocessor *preprocessor, Token name, const char *value);
  // With the tokens between its parentheses.
  void (*note_layout)(Screen *screen, Tokens qualifiers);
  // In place of take_token.
  Token (*next_token)(Screen *screen);
} ReadingHooks;
