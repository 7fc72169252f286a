// The table of engines: all that tells one engine's vertex shaders from another's.
#pragma once
#include "check/check.h"
#include "syntax/hooks.h"

typedef enum { IN_MODEL, IN_WORLD, IN_VIEW, SPACE_COUNT } Space;

#define WORLD_NORMAL_MATRIX "transpose(inverse(mat3(modelMatrix)))"
#define VIEW_NORMAL_MATRIX "transpose(inverse(mat3(viewMatrix * modelMatrix)))"
#define MODEL_VIEW "viewMatrix * modelMatrix"

// Variables that a shader has without a declaration. A list of these ends with a null name.
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): this order suits the tables
typedef struct {
  const char *names, *type;
  Role role;           // ROLE_PLAIN for what the shader sets
  const char *meaning; // as for --bind; null if it is only itself
  bool is_assignable, is_of_instance;
  const char *supply; // for a name of warpc's own: the statements that declare it
} EngineName;

// For an engine that does the projection itself: the variables in which a shader leaves the vertex.
typedef struct {
  const char *position, *normal;
  const char *tangent, *bitangent;      // or null
  const char *clip_position;            // by which a shader takes the projection over
  const char *projections[SPACE_COUNT]; // of `position`, from each space that it can be in
} EngineOutputs;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): this order groups the fields by topic
typedef struct Engine {
  const char *name;
  const char *entry;     // the function that it calls
  const char *patch_end; // in its place, where the text is statements: what comes after them
  const char *clip_position;
  const EngineName *names[4];
  const EngineName *world_names; // that come first where a shader works in world space
  const char *position, *normal; // the mesh's, among those names
  const char *model_matrix;      // likewise, if it has `world_names`
  const struct Engine *may_be;   // if a shader uses one of that engine's names
  // Then its names are known exactly, and a shader that leaves the matrix out means world space.
  bool has_model_matrix;
  bool has_counts;       // see engine_count
  EngineOutputs outputs; // all null if the shader projects

  // The rest is for an engine whose language is not GLSL.
  const char *first_word; // of its shaders
  bool (*skip_own_words)(Screen *screen, Token token);
  const char *target;                  // that writes its shaders
  const char *language, *old_language; // of its latest release, and of the one before
  const char *old_words;               // that show a shader to be for that one
  const EngineName *old_world_names;   // which then come before `world_names`
  // glslang cannot read it. It has PI, and no prototypes, #undef or macros from the program.
  bool has_own_language;
  bool has_local_inputs; // only the entry can read the engine's variables
  int free_attribute_count;
  const char *free_attribute; // with a number: all that a shader can have of its own
} Engine;

extern const Engine *const plain_glsl, *const three_js, *const three_js_patch;

const Engine *engine_at(int index); // null after the last
// The numbers of lights and such, which three.js writes into the text in place of these names.
const char *engine_count(int index); // null after the last
bool is_engine_count(const char *name);
// These give null if there is none.
const Engine *engine_announced_by(const char *first_word);
const EngineName *find_engine_name(const Engine *engine, const char *name);
const EngineName *find_in_names(const EngineName *rows, const char *name);
