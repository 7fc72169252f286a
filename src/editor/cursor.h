// What the names mean at one place in a text.
#pragma once
#include "editor/glossary.h"
#include "syntax/includes.h"

typedef struct {
  Context *context;
  const Source *source;
  Tokens tokens;
  Glossary glossary; // the source's words, then those of what it includes, then the built-in ones
  uint32_t offset;   // as in a Location
} Cursor;

// At the start of the source.
Cursor read_for_cursor(Context *context, const Source *source, const Includes *includes);

// What could be typed here, with each name once.
Glossary candidates_at(const Cursor *cursor);
// What the name here stands for: one word, or a function's overloads. Sets where the name is.
Glossary meanings_at(const Cursor *cursor, Location *name);
// The overloads of the call that the cursor is in. Sets the index of the argument.
Glossary callees_at(const Cursor *cursor, int *argument);
