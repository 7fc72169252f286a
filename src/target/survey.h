// What a template's own text says of it. Comments say nothing, and nor does anything that warpc
// will write into it.
#pragma once
#include "target/template.h"

typedef enum {
  OUTPUT_SHADER,     // a whole one
  OUTPUT_FUNCTIONS,  // GLSL or WGSL for the top level of someone's shader
  OUTPUT_STATEMENTS, // GLSL for the inside of someone's function
  OUTPUT_DOCUMENT    // a page or a program in another language, with the code inside it
} OutputKind;

typedef struct {
  OutputKind kind;
  bool has_version;            // line, of its own or from a placeholder
  bool has[PLACEHOLDER_COUNT]; // anywhere
  Table names;                 // that its code uses
} Survey;

// The pieces must be free of conditions.
Survey survey_template(Context *context, Pieces pieces);
