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

Sighting look_at(Arena *arena, const char *path) {
  struct stat status;
  if (stat(path, &status) != 0) return (Sighting){path, ""};
  const char *identity = file_identity(arena, &status);
  // The times of a folder change with every output that is written in it.
  if (!S_ISREG(status.st_mode)) return (Sighting){path, identity, S_ISDIR(status.st_mode)};
  const char *stamp = format(arena, "%s %jd %jd.%ld %jd.%ld", identity, (intmax_t)status.st_size,
                             (intmax_t)status.st_mtime, NANOSECONDS(status, mtim),
                             (intmax_t)status.st_ctime, NANOSECONDS(status, ctim));
  return (Sighting){path, stamp};
}

static void add_sighting(Record *record, Sighting sighting) {
  if (table_get(&record->paths, sighting.path)) return;
  table_set(&record->paths, sighting.path, record);
  sighting.path = arena_string(record->arena, sighting.path, strlen(sighting.path));
  sighting.stamp = arena_string(record->arena, sighting.stamp, strlen(sighting.stamp));
  PUSH(record->arena, record->sightings, sighting);
}

void note_file(Record *record, const char *path) {
  if (record) add_sighting(record, look_at(record->arena, path));
}

void copy_sightings(Record *record, const Record *from) {
  for (int i = 0; record && i < from->sightings.count; i++)
    add_sighting(record, from->sightings.items[i]);
}
