// What may rest on what in a whole shader's text, under any macros.
//
// The graph of values knows one reading of the text, and an engine may choose another. So this goes
// through every arm of every #if, and links each statement to the names that it reads and sets, and
// to the conditions around it. It errs only one way: it may find a link that is not there.
#pragma once
#include "shader/shader.h"

typedef struct Influence Influence;

// An #if, #ifdef, #ifndef or #elif.
typedef struct {
  Location location;
  Tokens line;
  bool names_one_macro; // #ifdef or #ifndef
  bool guards_default;  // an #ifndef whose next line defines that macro
} Test;

// A #define or an #undef.
typedef struct {
  const char *name;
  Tokens body;
  bool takes_arguments;
  bool is_default;  // after its own #ifndef
  bool is_settling; // it comes under no condition
  int tests_before;
} Definition;

typedef struct {
  LIST(Test) tests;
  LIST(Definition) definitions;
  Table names_in_code; // that are read outside the conditions
} Directives;

Influence *trace_influence(Context *context, Arena *arena, const Program *program);
const Directives *directives_of(const Influence *influence);

// These mark the text that warpc's code stands in for. Calls such as `gradient` are marked already.
void claim_sources_of(Influence *influence, const char *name);
void claim_all_that_reads(Influence *influence, const char *name);
bool is_claimed_name(const Influence *influence, const char *name);

// These mark what a macro that warpc neither follows nor pins can change.
void loosen_all_that_reads(Influence *influence, const char *name);
bool is_loose_name(const Influence *influence, const char *name);
