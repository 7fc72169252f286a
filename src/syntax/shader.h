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

typedef enum { GODOT_MODEL_SPACE, GODOT_WORLD_SPACE, GODOT_VIEW_SPACE } GodotSpace;

struct Shader {
  bool is_godot;
  GodotSpace godot_space; // of VERTEX at the end, as its render modes have it
  int version;            // 0 if it has no #version line
  Location version_line;
  bool has_chunks;
  bool has_in_and_out;    // at the top level, in place of `attribute` and `varying`
  int free_location;      // after those that it gives its attributes; 0 if it gives none
  const Statement *entry; // `main` or `vertex`; null if a Godot shader has none
  LIST(Inclusion) inclusions;
  LIST(Renaming) renamings;
  LIST(BindPragma) bindings;
  Strings open_macros; // that its conditions ask about, and that nothing defines
};

static inline bool is_es_version(int version) {
  return version <= 100 || version == 300 || version == 310 || version == 320;
}

// Parses a warp, or a whole shader, for which it sets `shader`.
Program *parse_input(Context *context, const Source *source, const Includes *includes);
