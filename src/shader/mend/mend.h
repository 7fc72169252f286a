// Hands a whole shader back as itself. The author's text stays, and warpc's code goes around its
// entry:
//
//     void main() {
//       ...             // the position and its normal, worked out once
//       sea_main();     // the author's, whose own copy of the move the driver drops as dead code
//       gl_Position = sea_position;
//       vNormal = sea_vNormal;
//     }
//
// So the normal is that of the position that is drawn, however a GPU rounds. A call that GLSL lacks
// becomes a function that returns what warpc's code has left for it.
#pragma once
#include "shader/macros/plan.h"
#include "write/language.h"

// The code for one setting of the engine's macros.
typedef struct {
  const char *helpers; // at the top level
  // Statements ahead of the author's: inputs, the two stages, and the values for the calls.
  const char *from_chunks, *supplies, *before, *handed_over;
  const char *after;
  int operations;
  int open_loops, powers; // which a macro's number adds to, where it is not a constant
} MendedCode;

typedef struct {
  const char *test; // for an #if at the top of the file
  MendedCode code;
} Version;

typedef struct {
  Context *context;
  const Program *program;
  const Shader *shader;
  Module *module;
  const char *name;
  WarpcStrings definitions; // -D
  int depth;
  bool cites_source;

  Table taken;            // the names at the top level
  const char **functions; // by site: its name
  const char **values;    // the same: the global variable that it returns
  const char *entry;      // what the author's is called, unless warpc's code goes inside it
  Text declarations;      // of those variables and functions
  Text library;           // the functions for SITE_FUNCTION
  Text preamble;          // what the code needs before it
  MendedCode code;
  // If there are none, `code` serves under all macros. Otherwise the last serves where no test
  // holds.
  LIST(Version) versions;
  MacroNumbers pinned;
} Mending;

// functions.c
// Call this after planning the mesh's slopes, and before the others.
void begin_mending(Mending *mending);
// The language in which the shader's engine takes the graph.
Language language_for_graph(const Mending *mending, const Graph *graph);
// By input: what stands for a sampler's size, if the language cannot ask. Adds to the preamble.
const char **list_sizes(Mending *mending, const Graph *graph, const Language *language);
int count_open_loops(const Graph *graph);
bool may_have_low_precision(const Mending *mending);
// Whether its engine puts declarations above it, and so compiles it for WebGL 2.
bool has_engine_prefix(const Mending *mending);
const char *reflect_mending(const Mending *mending);

// code.c
// These take finished graphs.
void write_library_function(Mending *mending, int index, const Graph *graph);
void write_stages(Mending *mending, const Graph *first, const Graph *second);

// clashes.c
// Gives the #undef lines that the code needs above it, and refuses what those cannot mend.
const char *settle_clashes(const Mending *mending, const char *code);

// text.c
typedef enum {
  TEXT_WHOLE,
  TEXT_FRAME,       // without the code: what all versions must have in common
  TEXT_TO_VALIDATE, // with chunks filled in
  TEXT_OF_AUTHOR    // likewise, and without the code
} TextKind;

// The prefix stands for the engine's.
const char *mended_text(const Mending *mending, TextKind kind, const char *prefix);

// verdict.c
// Gives WARPC_DONE, or whose fault it is: the input's or warpc's.
WarpcStatus validate_mending(WarpcValidator *validator, const Mending *mending);
