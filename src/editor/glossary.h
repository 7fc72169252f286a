// The names that some texts declare. It is made from tokens alone, with no macro expanded, so it is
// whole whatever errors the texts have.
#pragma once
#include "syntax/token.h"

typedef enum {
  WORD_VARIABLE,
  WORD_FUNCTION,
  WORD_TYPE,
  WORD_MEMBER,
  WORD_MACRO,
  WORD_PRAGMA,
  WORD_KEYWORD
} WordKind;

typedef struct {
  WordKind kind;
  const char *name;
  const char *form;   // its declaration, on one line; or null
  const char *about;  // in Markdown; or null
  const char *type;   // of a variable's elements, or of a function's result
  const char *owner;  // a member's struct
  Location location;  // nowhere if it is built in
  uint32_t scope_end; // the offset at which a local name ends; 0 for a global one
} Word;

typedef LIST(Word) Glossary;

// Gives the source's tokens, without line ends or directives, and then one TOKEN_END.
Tokens add_declared_words(Context *context, Glossary *glossary, const Source *source);
