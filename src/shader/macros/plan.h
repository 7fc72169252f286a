// An engine compiles a whole shader with macros of its own, and warpc's code must never fall behind
// the author's. So each macro that could reach what that code stands in for gets one of three
// fates:
//
//     a switch    warpc writes its code for every setting of the few switches that it follows
//     a number    is an input of the code, spelt as the macro
//     any other   is pinned, by lines that fail to compile if it is not as warpc took it
#pragma once
#include "shader/macros/influence.h"

enum { MOST_SWITCHES = 3 };

typedef struct {
  const char *definition;      // as for -D; null for the one that takes GL_ES away
  const char *test, *opposite; // for an #if
} Switch;

struct MacroPlan {
  Influence *influence;
  LIST(Switch) switches;
  MacroNumbers numbers;
  Text pins; // for the top of the file
};

// `normals` are the names of the attributes that warpc mends wherever they go.
const MacroPlan *plan_macros(Context *context, const Program *program, WarpcStrings definitions,
                             Strings normals);
// For a shader that is taken as a warp, which has one reading only.
void warn_of_open_macros(Context *context, const Program *program, WarpcStrings definitions);
// The lines that pin a number. Those for an integer are directives alone.
void pin_number(Text *text, MacroNumber number);

static inline const char *name_of_macro_input(Arena *arena, const char *macro) {
  return format(arena, "warpc_macro%s%s", *macro == '_' ? "" : "_", macro);
}
