// Fills a template, the user's or a built-in one, with the warp.
#pragma once
#include "emit/routine.h"

typedef struct {
  const char *text;
  const char *reflection;
  bool is_shader; // a whole one, with `main`
  bool is_quoted; // the code is inside strings of another language
  // The parts that went in, for validating on their own. Null if the template has none.
  const char *functions, *splice;
  Strings shaders;
} Filled;

Filled fill_template(Emitter *emitter, const Source *template, bool is_vertex);
// One of the files in templates/.
const Source *builtin_template(Context *context, const char *name);
// Engines declare a warp's attributes and varyings under their own names.
void check_vertex_data_names(Emitter *emitter);
