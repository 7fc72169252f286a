#include "support/source.h"

#include <string.h>

#include "support/encoding.h"

Source *sources_add(Sources *sources, const char *name, const char *bytes, size_t length) {
  Text text = decode_text(sources->arena, bytes, length);
  const Source *previous = sources->files.count ? LAST(sources->files) : NULL;
  Source *source = NEW(sources->arena, Source);
  *source = (Source){.name = name,
                     .text = text_string(&text),
                     .length = text.count,
                     .first_offset = previous ? previous->first_offset + previous->length + 1 : 1};
  PUSH(sources->arena, sources->files, source);
  return source;
}

Source *source_at(const Sources *sources, Location location) {
  int low = 0;
  for (int high = sources->files.count; high - low > 1;) {
    int middle = (low + high) / 2;
    *(sources->files.items[middle]->first_offset <= location.offset ? &low : &high) = middle;
  }
  return sources->files.items[low];
}

const char *text_at(const Sources *sources, Location location) {
  const Source *source = source_at(sources, location);
  return source->text + (location.offset - source->first_offset);
}

static void index_lines(Arena *arena, Source *source) {
  PUSH(arena, source->line_starts, 0);
  for (uint32_t i = 0; i < source->length; i++)
    if (source->text[i] == '\n') PUSH(arena, source->line_starts, i + 1);
  PUSH(arena, source->line_starts, source->length + 1);
}

Line line_at(const Sources *sources, Location location) {
  Source *source = source_at(sources, location);
  if (!source->line_starts.count) index_lines(sources->arena, source);
  const uint32_t *starts = source->line_starts.items;
  uint32_t offset = location.offset - source->first_offset;
  int low = 0;
  for (int high = source->line_starts.count - 1; high - low > 1;) {
    int middle = (low + high) / 2;
    *(starts[middle] <= offset ? &low : &high) = middle;
  }
  const char *text = source->text;
  return (Line){source, low + 1, text + starts[low], text + starts[low + 1] - 1, text + offset};
}

Location outside_macros(const Sources *sources, Location location) {
  while (location.expansion) location = sources->expansions.items[location.expansion - 1].call;
  return location;
}

Location location_span(Location first, Location last) {
  if (first.expansion == last.expansion && last.offset >= first.offset)
    first.length = last.offset + last.length - first.offset;
  return first;
}

const char *base_name(const Source *source) {
  const char *slash = strrchr(source->name, '/');
  return slash ? slash + 1 : source->name;
}
