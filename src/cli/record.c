#include "cli/record.h"

#include <string.h>

#include "cli/input.h"

// Under _XOPEN_SOURCE, macOS has the two parts as fields of their own.
#ifdef __APPLE__
#define NANOSECONDS(status, time) ((status).st_##time##ensec)
#else
#define NANOSECONDS(status, time) ((status).st_##time.tv_nsec)
#endif

Record *new_record(Arena *arena) {
  Record *record = NEW(arena, Record);
  *record = (Record){.arena = arena, .paths = table_in(arena), .report = text_in(arena)};
  return record;
}

FileState look_at(Arena *arena, const char *path) {
  struct stat status;
  if (stat(path, &status) != 0) return (FileState){path, ""};
  const char *identity = file_identity(arena, &status);
  // The times of a folder change with every output that is written in it.
  if (!S_ISREG(status.st_mode)) return (FileState){path, identity, S_ISDIR(status.st_mode)};
  const char *stamp = format(arena, "%s %jd %jd.%ld %jd.%ld", identity, (intmax_t)status.st_size,
                             (intmax_t)status.st_mtime, NANOSECONDS(status, mtim),
                             (intmax_t)status.st_ctime, NANOSECONDS(status, ctim));
  return (FileState){path, stamp};
}

static void add_state(Record *record, FileState state) {
  if (table_get(&record->paths, state.path)) return;
  table_set(&record->paths, state.path, record);
  state.path = arena_string(record->arena, state.path, strlen(state.path));
  state.stamp = arena_string(record->arena, state.stamp, strlen(state.stamp));
  PUSH(record->arena, record->states, state);
}

void note_file(Record *record, const char *path) {
  if (record) add_state(record, look_at(record->arena, path));
}

void copy_sightings(Record *record, const Record *from) {
  for (int i = 0; record && i < from->states.count; i++) add_state(record, from->states.items[i]);
}
