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
  const char *chunk;    // its name, if the engine fills it in by itself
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

// A number whose macro the engine may define otherwise.
typedef struct {
  const char *name;
  double value;
  bool is_integer;
  bool is_compared; // by an #if, so that it is pinned even where it is read as an input
} MacroNumber;

typedef LIST(MacroNumber) MacroNumbers;
typedef struct MacroPlan MacroPlan;

// Another reading of a shader: see macros/plan.h.
typedef struct {
  const MacroPlan *plan; // from the first reading
  MacroNumbers inputs;   // that are read as uniforms are
  bool is_for_desktop;   // so GL_ES is not defined
} Variation;

// Lists in braces, as initial values.
typedef struct {
  bool is_next;
  int depth;
} BraceLists;

// What is remembered from one token to the next.
typedef struct {
  int location_after; // that of the attribute that is being declared, or 0
  bool is_in_uniform; // where hints may follow
  Token uniform;      // the last name in it
  bool is_in_default; // of that uniform
  BraceLists lists;
  bool is_in_buffer, is_past_members, has_open_array;
  Token before; // the last that was given
  Token held;   // that is yet to be given
} ReadingState;

typedef enum {
  SITE_DRAWN,   // surfaceNormal with no argument
  SITE_CHUNK,   // the same, in the lines that follow a chunk if the mesh's normal is mended
  SITE_NORMAL,  // surfaceNormal with a point
  SITE_SLOPE,   // `gradient` and its kin
  SITE_FUNCTION // the library, `detach` and `withSlope`, which need only their arguments
} SiteKind;

// In a shader that is mended, a call for which warpc must write the function.
typedef struct {
  SiteKind kind;
  const char *name;
  Location location;      // nowhere for SITE_CHUNK
  const Expression *call; // for SITE_FUNCTION, a copy whose arguments are inputs
  Location item;          // the start of the function or declaration that has the first call
  bool is_specialised;    // a library function, for the constant that this one call gives it
  const Type *result;
  LIST(const Type *) parameters;
  int first_input; // for SITE_FUNCTION, whose arguments are inputs
  // For a slope or a normal. Lowering merges these over branches, as it does any variable.
  const Variable *argument, *value, *is_called;

  // Lowering sets the rest.
  NodeList normals;  // for SITE_NORMAL: three for each call, before any mirror is made up for
  NodeId surface[3]; // of the last of those
  const NodeId *last_value;
  bool is_only_call; // so that its value need not wait on a branch
  int first_result;  // in the graph, for SITE_FUNCTION
} Site;

// An input that warpc's code declares for itself, from what the engine has.
typedef struct {
  const Variable *variable;
  const char *statements;
  bool is_from_chunk;
} Supply;

// What warpc's code works out. It has two stages, and the second can read the exact normal.
typedef struct {
  const char *name;
  const Type *type;
  enum { FOR_OUTPUT, FOR_SITE, FOR_SECOND_STAGE } use;
  int index; // of the site, or of the input that it is to the second stage
  int stage;
  int first;           // among that stage's results
  const char *pattern; // for FOR_OUTPUT: what is assigned, with $0 for the value
} Result;

struct Shader {
  const Engine *engine; // checking may find that it is a more particular one
  Variation variation;
  // The driver sets these before checking.
  bool is_mended;
  bool has_mesh_slopes;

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
  Location location;        // of that, for messages; or else its start
  LIST(Inclusion) inclusions;
  LIST(Renaming) renamings;
  LIST(BindPragma) bindings;
  LIST(Location) buffers; // the declarations of storage buffers
  Strings macros;         // all that it defines
  Table words;            // its names and keywords
  Floats floats;          // its literals, if its engine has a language of its own

  // From checking it.
  struct Names *own_names, *warp_names; // its inputs' meanings are given in the second
  Table engine_variables, sites_by_key;
  const Variable *drawn;    // gl_Position; or, in a mended shader, what its engine projects
  bool names_pi, names_tau; // without declaring them
  const MacroPlan *macro_plan;
  LIST(Site *) sites;
  LIST(const Variable *) outputs; // other than its plain varyings
  LIST(Supply) supplies;
  bool mends_normal; // it calls no surfaceNormal, so the mesh's normal stands for that
  bool sets_engines_normal;
  // Inputs that stand for what only a later stage knows: the normal and the tangent of the surface
  // that is differentiated, and the normal of what is drawn in the model's space.
  const Variable *surface_normal, *surface_tangent, *drawn_normal;

  // From lowering it.
  LIST(Result) results;
  int first_stage_results; // how many of the graph's results are that stage's
  Graph *second_stage;
  bool needs_normal, needs_tangent; // from the first stage
  bool normalises_late;             // each result of the second stage, in place of that normal
  NodeId known_normal[3];           // of a warp, in the second run of its shader
};

bool has_site(const Shader *shader, SiteKind kind);

// As opposed to the surface of a point that the shader names.
static inline bool needs_drawn_surface(const Shader *shader) {
  return shader->mends_normal || shader->sets_engines_normal || has_site(shader, SITE_DRAWN);
}

static inline bool is_es_version(int version) {
  return version <= 100 || version == 300 || version == 310 || version == 320;
}

// Parses a warp, or a whole shader, for which it sets `shader`.
Program *parse_input(Context *context, const Source *source, const Includes *includes);
// Parses a whole shader in GLSL once more.
Program *parse_variation(Context *context, const Source *source, const Includes *includes,
                         Variation variation);
extern const CheckingHooks checking_hooks;
extern const LoweringHooks lowering_hooks;
