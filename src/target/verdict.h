// Hands each shader of an output to the validator. A fragment of GLSL goes inside a small shader.
#pragma once
#include "target/fill.h"

// Gives false, after an error that says whose fault it is, if one is rejected.
// `template_name` is null for a built-in template.
bool validate_output(WarpcValidator *validator, const Outline *outline, const Filled *filled,
                     const char *template_name);
// Adds that line of the code, from 1, to the last diagnostic.
void quote_line(Context *context, const char *code, int number);
// The outline is the vertex shader's.
bool validate_link(WarpcValidator *validator, const Outline *outline, const Filled *vertex,
                   const Filled *fragment, bool reports);
