// The function for one site of a shader that comes back as itself.
#pragma once
#include "shader/shader.h"
#include "write/language.h"

typedef struct {
  const Language *language;
  int depth;
  bool cites_source;
  const char *prefix;       // of its locals
  const char *name;         // of the function
  const char *stem;         // of its helpers' names
  bool takes_engine_inputs; // as parameters, since they are not global
  const char *const
      *sizes;         // by input: what stands for a sampler's size, if the language cannot ask
  const Table *outer; // all the shader's names, if a local may hide none; or null
} SiteOptions;

typedef struct {
  const char *helpers, *signature, *definition;
  const char *arguments; // the engine's inputs that it takes
} SiteCode;

// The value is the graph's normal for SITE_NORMAL, and otherwise its results from RESULT_VARYINGS
// on.
SiteCode write_site(const Module *module, const Graph *graph, const Site *site,
                    SiteOptions options);
