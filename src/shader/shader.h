// A whole vertex shader, in place of a warp: one with a `main`, or Godot's with a `vertex`.
//
// It goes through the same stages as a warp. Each of the first three has hooks, through which the
// files of this folder do what its engine would, and note what they need in the Shader.
#pragma once
#include "ir/schedule.h"
#include "lower/lower.h"
#include "shader/engines.h"
#include "write/language.h"

// A line that brings in other text.
typedef struct {
  Location directive;   // from its '#' to its last token
  const Source *source; // null if it brought nothing, as the second time with `#pragma once`
  bool is_chunk;        // which the engine fills in by itself
} Inclusion;

// A name that must be spelled otherwise once the glslify modules are one text.
typedef struct {
  Location location;
  const char *name;
} Renaming;

typedef struct {
  Token name;
  const char *value;
} BindPragma;

// A macro that an engine might define, and that one of the shader's conditions asks about.
typedef struct {
  const char *definition; // as for -D
  const char *test;       // for an #if, which holds where the engine defines it
  uint32_t line;          // where the condition is
  bool is_by_value, is_in_chunk;
} Question;

// A macro with a value that gives way to the engine's: one after its own #ifndef, or one of -D.
typedef struct {
  const char *name;
  bool is_number, is_from_command;
  double value;
  Strings others; // definitions that might give another surface
} Default;

// Lists in braces, as initial values.
typedef struct {
  bool is_next;
  int depth;
  Token bracket; // that is yet to be given
} BraceLists;

// What is remembered from one token to the next.
typedef struct {
  Table asked, defaults; // macros, by name
  int location_after;    // that of the attribute that is being declared, or 0
  bool is_in_uniform;    // where hints may follow
  Token uniform;         // the last name in it
  bool is_in_default;    // of that uniform
  BraceLists lists;
} ReadingState;

typedef enum {
  SITE_NORMAL,  // surfaceNormal
  SITE_SLOPE,   // `gradient` and its kin
  SITE_FUNCTION // the library, `detach` and `withSlope`, which need only their arguments
} SiteKind;

// In a shader that is mended, a call for which warpc must write the function.
typedef struct {
  SiteKind kind;
  const char *name;
  Location location;
  const Expression *call; // for SITE_FUNCTION, a copy whose arguments are inputs
  Location item;          // the start of the function or declaration that has the first call
  // Where there is no call: the engine's variable that has the surface, and the one for its normal.
  const Variable *surface;
  const char *normal;
  bool is_specialised; // a library function, for the constant that this one call gives it

  // Lowering sets the rest.
  NodeList values;
  const Type *result;
  LIST(const Type *) parameters;
  int first_result; // in the graph; for a normal, the surface follows
  int first_input;  // for SITE_FUNCTION, whose arguments are inputs
} Site;

// A variable or an expression that may hold the moved vertex: see advice.c.
typedef struct {
  const Variable *variable;
  const Expression *expression;
  NodeId parts[3]; // of the expression
} Candidate;

struct Shader {
  const Engine *engine; // checking may find that it is a more particular one
  bool is_to_be_mended; // the driver sets this before checking

  // From reading it.
  ReadingState reading;
  Space space; // of the engine's position at the end of the entry
  int version; // 0 if it has no #version line
  Location version_line;
  bool is_old; // it has a word of its engine's last release but one
  bool has_chunks;
  bool names_low_precision; // mediump or lowp
  bool has_in_and_out;      // at the top level, in place of `attribute` and `varying`
  int free_location;        // after those that it gives its attributes; 0 if it gives none
  const Statement *entry;   // null if it has none
  LIST(Inclusion) inclusions;
  LIST(Renaming) renamings;
  LIST(BindPragma) bindings;
  LIST(Question) questions;
  LIST(Default *) defaults;
  Strings macros; // all that it defines
  Table words;    // its names and keywords, if its engine has a language of its own
  Floats floats;  // its literals, likewise

  // From checking it.
  struct Names *own_names, *warp_names; // its inputs' meanings are given in the second
  Table engine_variables, sites_by_key;
  const Variable *clip_position;
  bool is_mended; // it has a site for its normal, so it keeps its own names for its inputs
  LIST(Site *) sites;
  bool names_pi, names_tau; // without declaring them

  // From lowering it.
  LIST(Candidate) points;
};

static inline bool lacks_call(const Shader *shader) {
  return shader->is_to_be_mended && !shader->is_mended;
}

static inline bool is_es_version(int version) {
  return version <= 100 || version == 300 || version == 310 || version == 320;
}

// Parses a warp, or a whole shader, for which it sets `shader`.
Program *parse_input(Context *context, const Source *source, const Includes *includes);
extern const CheckingHooks checking_hooks;
extern const LoweringHooks lowering_hooks;
