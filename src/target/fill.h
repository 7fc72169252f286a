// Puts the code that the driver has built into the template.
#pragma once
#include "target/outline.h"

typedef struct Filled {
  const char *text;
  const char *reflection;
  Ports declared;                          // by a whole shader
  struct Filled *shaders[SHADER_VARIANTS]; // the vertex shaders inside it, as in the outline
} Filled;

// Every request of the outline must have its code.
Filled *fill_template(const Outline *outline);
// Those of one stage, with nothing around them.
const char *functions_of_stage(const Outline *outline, bool are_for_pixels, bool as_stand_in);
// All the functions, in the job's language or in its stand-in.
const char *joined_functions(const Outline *outline, bool as_stand_in);
