// Names in generated code: legal in every dialect and browser, and each used once.
#pragma once
#include "write/language.h"

typedef struct {
  Arena *arena;
  const Syntax *syntax;
  const char *prefix; // of every name, or empty
  const Table *outer; // names that the surroundings use; may be null
  Table taken, by_label;
  int unnamed;
} Namer;

Namer namer_create(Arena *arena, const Syntax *syntax, const char *prefix, const Table *outer);
// For another function in the same surroundings.
Namer namer_beside(const Namer *namer);
void namer_avoid(Namer *namer, const char *name);
// Gives the wanted name with the prefix, or a near one if that is not free or not legal.
const char *namer_claim(Namer *namer, const char *wanted);
// Without a label that names it, a function of a named `argument` is as in `cos_angle`.
const char *name_for_value(Namer *namer, const Label *label, const char *function,
                           const char *argument);

// A legal prefix from any text, such as the stem of a file's name.
const char *legal_prefix(Arena *arena, const char *text);
