// A whole vertex shader, in place of a warp: one with a `main`, or Godot's with a `vertex`.
#pragma once
#include "syntax/ast.h"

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

typedef enum { GODOT_MODEL_SPACE, GODOT_WORLD_SPACE, GODOT_VIEW_SPACE } GodotSpace;

struct Shader {
  bool is_godot;
  GodotSpace godot_space; // of VERTEX at the end, as its render modes have it
  int version;            // 0 if it has no #version line
  Location version_line;
  bool is_custom_material; // the checker sets this
  bool has_chunks;
  bool has_in_and_out;    // at the top level, in place of `attribute` and `varying`
  int free_location;      // after those that it gives its attributes; 0 if it gives none
  const Statement *entry; // `main` or `vertex`; null if a Godot shader has none
  LIST(Inclusion) inclusions;
  LIST(Renaming) renamings;
  LIST(BindPragma) bindings;
  LIST(Question) questions;
  LIST(Default *) defaults;
  Strings macros; // all that it defines
};

static inline bool is_es_version(int version) {
  return version <= 100 || version == 300 || version == 310 || version == 320;
}

// Parses a warp, or a whole shader, for which it sets `shader`.
Program *parse_input(Context *context, const Source *source, const Includes *includes);
