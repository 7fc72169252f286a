// The syntax of templates: text, placeholders, conditions and includes. See docs/templates.md.
#pragma once
#include "support/context.h"

typedef enum { FILTER_NONE, FILTER_JS, FILTER_HTML } Filter;

typedef struct {
  const char *text;     // plain text, or the name of a placeholder
  int length;           // of plain text
  const char *argument; // empty if there is none; null for plain text
  Filter filter;
  const char *indentation; // if the placeholder has its line to itself
  bool is_kept;            // by the conditions around it
  Location location;
} Piece;

typedef LIST(Piece) Pieces;

// `holding` lists the conditions that are true, and `known` all of them, with spaces between.
Pieces parse_template(Context *context, const Source *source, const char *known,
                      const char *holding);
// Adds a placeholder's value, filtered, or indented as the placeholder is.
void add_filled(Text *text, const Piece *placeholder, const char *value);
// Adds every name in the template's code, outside its comments and placeholders.
void collect_names(Pieces pieces, Table *names);
// A built-in template with its includes in place.
const char *expand_includes(Arena *arena, const char *text);
