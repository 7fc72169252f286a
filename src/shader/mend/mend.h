// Hands a whole shader back as itself. The author's text stays, and warpc adds a function for each
// call that GLSL does not have. That for `surfaceNormal(p)` does not look at p, which has lost its
// slopes by then: it works the surface out again from the shader's own attributes and uniforms.
#pragma once
#include "shader/mend/site.h"
#include "shader/shader.h"

typedef struct {
  Context *context;
  const Program *program;
  const Shader *shader;
  Module *module;
  const char *name;
  WarpcStrings definitions; // -D
  int depth;
  bool cites_source;
  LIST(const char *) names; // of the function for each site
  LIST(SiteCode) codes;
  Text guards;                 // conditions on the engine's macros, for the top of the file
  Text preamble;               // what those functions need before them
  const char *slope_functions; // all but the library's, perhaps under conditions
} Mending;

// functions.c
// Call this after planning the mesh's slopes, and before the others.
void begin_mending(Mending *mending);
// For the next site, from its finished graph.
void add_site_code(Mending *mending, const Graph *graph);
const char *join_functions(const Mending *mending, bool is_library);
// Whether its engine puts declarations above it, and so compiles it for WebGL 2.
bool has_engine_prefix(const Mending *mending);
const char *reflect_mending(const Mending *mending);
// The stem with the prefix, and with a number if the shader has that name.
const char *name_beside_authors(const Mending *mending, const char *stem);

// clashes.c
// Gives the #undef lines that the functions need above them, and refuses what those cannot mend.
const char *settle_clashes(const Mending *mending, const char *functions);

// text.c
// With a `prefix` it is for validation: that stands for the engine's, and chunks are filled in.
const char *mended_text(const Mending *mending, const char *prefix);

// verdict.c
bool validate_mending(WarpcValidator *validator, const Mending *mending);
