// What one build looked at and said, for --watch and for bundlers.
#pragma once
#include "support/table.h"
#include "support/text.h"

typedef struct {
  const char *path;
  const char *stamp; // changes when the file does; empty if it is missing
  bool is_folder;
} FileState;

typedef struct {
  Arena *arena;
  LIST(FileState) states; // also of files that were only looked for
  Table paths;
  Strings failures; // the command's own errors, as opposed to the compiler's
  Text report;      // both kinds, as they are printed but with no colour
} Record;

Record *new_record(Arena *arena);
FileState look_at(Arena *arena, const char *path);

// Both take a null record. A file is noted before it is read, so that no change can slip between.
void note_file(Record *record, const char *path);
void copy_sightings(Record *record, const Record *from);
