#include "write/namer.h"

#include <string.h>

#include "write/reserved.h"

enum { LONGEST_STEM = 48 };

// Letters and digits, with single underscores only between them.
static const char *tidied(Arena *arena, const char *text) {
  Text name = text_in(arena);
  for (bool is_parted = false; *text && name.count < LONGEST_STEM; text++) {
    bool is_kept = is_name_part(*text) && *text != '_';
    if (is_kept && is_parted) text_separate(&name, "_");
    if (is_kept) text_add_char(&name, *text);
    is_parted = !is_kept;
  }
  return text_string(&name);
}

static bool starts_well(Arena *arena, const char *name) {
  return is_name_start(name[0]) && !has_reserved_start(format(arena, "%s_", name));
}

const char *legal_prefix(Arena *arena, const char *text) {
  const char *name = tidied(arena, text);
  if (!*name) return "warp";
  return starts_well(arena, name) ? name : format(arena, "warp_%s", name);
}

Namer namer_create(Arena *arena, const Syntax *syntax, const char *prefix, const Table *outer) {
  return (Namer){.arena = arena,
                 .syntax = syntax,
                 .prefix = *prefix ? format(arena, "%s_", prefix) : "",
                 .outer = outer,
                 .taken = table_in(arena),
                 .by_label = table_in(arena)};
}

Namer namer_beside(const Namer *namer) {
  Namer other = *namer;
  other.taken = other.by_label = table_in(namer->arena);
  other.unnamed = 0;
  return other;
}

void namer_avoid(Namer *namer, const char *name) {
  table_set(&namer->taken, name, arena_copy(namer->arena, &(int){1}, sizeof(int)));
}

static bool is_free(const Namer *namer, const char *name) {
  return !table_get(&namer->taken, name) && !(namer->outer && table_get(namer->outer, name));
}

static const char *numbered(Arena *arena, const char *stem, char separator, int number) {
  char digits[12], *at = digits + sizeof digits;
  for (; number; number /= 10) *--at = (char)('0' + number % 10);
  *--at = separator;
  Text name = text_in(arena);
  text_add(&name, stem);
  text_add_bytes(&name, at, digits + sizeof digits - at);
  return text_string(&name);
}

// Each stem remembers the last number that it was given, so naming takes constant time.
static const char *claim_stem(Namer *namer, const char *stem) {
  int *last = table_get(&namer->taken, stem);
  bool fits = !last && is_free(namer, stem) && !namer->syntax->reserves(stem);
  if (!last)
    table_set(&namer->taken, stem, last = arena_copy(namer->arena, &(int){1}, sizeof(int)));
  if (fits) return stem;
  const char *name;
  do name = numbered(namer->arena, stem, '_', ++*last);
  while (!is_free(namer, name));
  namer_avoid(namer, name);
  return name;
}

const char *namer_claim(Namer *namer, const char *wanted) {
  const char *stem = tidied(namer->arena, wanted);
  bool needs_letter = !*stem || (!*namer->prefix && !starts_well(namer->arena, stem));
  return claim_stem(namer,
                    format(namer->arena, "%s%s%s", namer->prefix, needs_letter ? "v" : "", stem));
}

static const char *unnamed(Namer *namer) {
  const char *name;
  do name = numbered(namer->arena, namer->prefix, 'v', ++namer->unnamed);
  while (!is_free(namer, name));
  namer_avoid(namer, name);
  return name;
}

static Entry *entry_for(Namer *namer, const Label *label) {
  return table_entry(&namer->by_label, (const char *)&label, sizeof label);
}

// A derivative is named after the variable of its value, if that has one. Null if nothing has a
// name.
static const char *wanted_name(Namer *namer, const Label *label) {
  if (label->name)
    return label->suffix ? format(namer->arena, "%.48s_%c", label->name, label->suffix)
                         : label->name;
  if (!label->derivative_of) return NULL;
  const char *of = entry_for(namer, label->derivative_of)->value;
  if (!of && label->derivative_of->name) of = wanted_name(namer, label->derivative_of);
  return of ? format(namer->arena, "d_%.40s_d%c", of, label->suffix) : NULL;
}

static bool is_numbered(const char *name) {
  return name[0] == 'v' && !name[1 + strspn(name + 1, "0123456789")] && name[1];
}

const char *name_for_value(Namer *namer, const Label *label, const char *function,
                           const char *argument) {
  const char *wanted = label ? wanted_name(namer, label) : NULL;
  if (argument) argument += strlen(namer->prefix);
  if (!wanted && argument && !is_numbered(argument))
    wanted = format(namer->arena, "%s_%s", function, argument);
  const char *name = wanted ? namer_claim(namer, wanted) : unnamed(namer);
  if (label) entry_for(namer, label)->value = (void *)(name + strlen(namer->prefix));
  return name;
}
