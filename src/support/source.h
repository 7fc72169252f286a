// The texts that a compilation has read, and places in them.
#pragma once
#include <stdbool.h>
#include <stdint.h>

#include "support/arena.h"

// Offsets run on from one source to the next, and start at 1: a zeroed Location is nowhere.
typedef struct {
  uint32_t offset, length;
  uint32_t expansion; // 1 + an index into Sources.expansions, for text from a macro's body
} Location;

typedef struct {
  const char *name;
  const char *text; // UTF-8 with \n line endings, followed by a NUL
  uint32_t length, first_offset;
  Location included_at;
  bool is_library;
  LIST(uint32_t) line_starts; // built when first needed
} Source;

typedef struct {
  Location call;
  const char *macro;
} Expansion;

typedef struct {
  Arena *arena;
  LIST(Source *) files;
  LIST(Expansion) expansions;
} Sources;

typedef struct {
  const Source *source;
  int number; // from 1
  const char *start, *end;
  const char *at; // the located character
} Line;

Source *sources_add(Sources *sources, const char *name, const char *bytes, size_t length);
Source *source_at(const Sources *sources, Location location);
// Its name without the folders.
const char *base_name(const Source *source);
Line line_at(const Sources *sources, Location location);
const char *text_at(const Sources *sources, Location location);
// Where the outermost macro that gave this text was called.
Location outside_macros(const Sources *sources, Location location);
// From the start of one location to the end of another, where both are plain text of one source.
Location location_span(Location first, Location last);
