// The syntax of templates: text, placeholders, conditions and includes. See docs/templates.md.
#pragma once
#include "support/context.h"

typedef enum { PIECE_TEXT, PIECE_PLACEHOLDER, PIECE_IF, PIECE_ELSE, PIECE_END_IF } PieceKind;

typedef enum {
  PLACEHOLDER_VERSION,
  PLACEHOLDER_HEADER,
  PLACEHOLDER_DECLARATIONS,
  PLACEHOLDER_WARP,
  PLACEHOLDER_PIXEL,
  PLACEHOLDER_NORMALIZE,
  PLACEHOLDER_SPLICE,
  PLACEHOLDER_FUNCTIONS,
  PLACEHOLDER_CPU,
  PLACEHOLDER_PRECOMPUTE,
  PLACEHOLDER_VERTEX_SHADER,
  PLACEHOLDER_FRAGMENT_SHADER,
  PLACEHOLDER_GODOT_DECLARATIONS,
  PLACEHOLDER_GODOT_VERTEX,
  PLACEHOLDER_GODOT_FRAGMENT,
  PLACEHOLDER_NAME,
  PLACEHOLDER_REFLECT,
  PLACEHOLDER_SOURCE,
  PLACEHOLDER_PREVIEW,
  PLACEHOLDER_MESH,
  PLACEHOLDER_RUNTIME,
  PLACEHOLDER_DEFINITION,
  PLACEHOLDER_COUNT
} Placeholder;

typedef enum { FILTER_NONE, FILTER_JS, FILTER_HTML } Filter;

typedef struct {
  PieceKind kind;
  const char *text; // plain text, or the name of a placeholder
  int length;       // of plain text
  Placeholder placeholder;
  const char *argument; // of a placeholder or a condition; empty if there is none
  Filter filter;
  const char *indentation; // if a placeholder has its line to itself
  Location location;
} Piece;

typedef LIST(Piece) Pieces;

// Reports every mistake in it, also in the parts that a condition will drop.
Pieces parse_template(Context *context, const Source *source);
// One of the files in templates/, with those that it includes in place. Null if there is none.
const char *builtin_template_text(Arena *arena, const char *name);
Pieces parse_builtin_template(Context *context, const char *name);
// The text and the placeholders that remain where the conditions listed in `holding` are true.
Pieces apply_conditions(Arena *arena, Pieces pieces, const char *holding);
// The first of its kind, or null.
const Piece *find_piece(Pieces pieces, Placeholder placeholder);
bool has_condition(Pieces pieces, const char *name);
