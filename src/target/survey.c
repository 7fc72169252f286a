#include "target/survey.h"

#include <string.h>

typedef struct {
  Survey survey;
  const char *closer; // of the comment that is open
  char previous;      // the last mark, or 'v' after the word `void`, or 'w' after another
  bool is_in_directive;
  bool starts_with_version, has_main;
  bool is_foreign; // it has what no shader has: a quote or a tag
  bool has_filter, has_filter_in_code, has_javascript;
} Surveyor;

const char *skip_comment(const char *at, const char *end, const char **closer) {
  if (!*closer && end - at >= 2 && at[0] == '/' && (at[1] == '/' || at[1] == '*')) {
    *closer = at[1] == '/' ? "\n" : "*/";
    at += 2;
  }
  while (*closer && at < end && !starts_with(at, *closer)) at++;
  if (*closer && at < end) {
    at += strlen(*closer);
    *closer = NULL;
  }
  return at;
}

static void see_version(Surveyor *surveyor, bool is_first) {
  surveyor->survey.has_version = true;
  surveyor->starts_with_version |= is_first;
}

static const char *read_word(Surveyor *surveyor, const char *start, const char *end) {
  const char *at = start;
  while (at < end && is_name_part(*at)) at++;
  size_t length = at - start;
  Table *names = &surveyor->survey.names;
  if (surveyor->previous != '.') table_entry(names, start, length)->value = names->arena;
  surveyor->has_main |= surveyor->previous == 'v' && length == 4 && starts_with(start, "main");
  surveyor->previous = length == 4 && starts_with(start, "void") ? 'v' : 'w';
  return at;
}

static void read_mark(Surveyor *surveyor, const char *at) {
  if (*at == '#' && starts_with(at + 1 + strspn(at + 1, " \t"), "version"))
    see_version(surveyor, !surveyor->previous);
  surveyor->is_in_directive |= *at == '#';
  bool is_tag = starts_with(at, "</") || starts_with(at, "<!");
  surveyor->is_foreign |= !surveyor->is_in_directive && (is_tag || strchr("\"'`", *at));
  surveyor->previous = *at;
}

static void read_text(Surveyor *surveyor, const char *at, const char *end) {
  while (at < end) {
    const char *after = skip_comment(at, end, &surveyor->closer);
    if (after == at && is_name_part(*at)) after = read_word(surveyor, at, end);
    if (after == at && !strchr(" \t\n", *after++)) read_mark(surveyor, at);
    if (after[-1] == '\n') surveyor->is_in_directive = false;
    at = after;
  }
}

static void read_placeholder(Surveyor *surveyor, const Piece *piece) {
  Placeholder placeholder = piece->placeholder;
  surveyor->survey.has[placeholder] = true;
  if (placeholder == PLACEHOLDER_CPU) surveyor->survey.has[PLACEHOLDER_FUNCTIONS] = true;
  surveyor->has_filter |= piece->filter != FILTER_NONE;
  surveyor->has_javascript |=
      placeholder == PLACEHOLDER_CPU || placeholder == PLACEHOLDER_PRECOMPUTE;
  if (surveyor->closer || placeholder == PLACEHOLDER_HEADER) return;
  surveyor->has_filter_in_code |= piece->filter != FILTER_NONE;
  bool is_shader = placeholder == PLACEHOLDER_VERTEX_SHADER && !piece->filter;
  if (is_shader || (placeholder == PLACEHOLDER_VERSION && !piece->filter))
    see_version(surveyor, !surveyor->previous && !is_shader);
  surveyor->has_main |= is_shader;
  surveyor->previous = 'w';
}

// A filter is how a template says that it is in another language. But one that is plainly GLSL is
// still validated as GLSL, whatever filter it holds.
static bool is_document(const Surveyor *surveyor) {
  if (surveyor->has_javascript) return true;
  if (!surveyor->has_filter || surveyor->starts_with_version) return false;
  if (surveyor->is_foreign) return true;
  const Survey *survey = &surveyor->survey;
  bool has_own_main = surveyor->has_main && !survey->has[PLACEHOLDER_VERTEX_SHADER];
  return surveyor->has_filter_in_code && !has_own_main;
}

static OutputKind kind_of(const Surveyor *surveyor) {
  const bool *has = surveyor->survey.has;
  if (is_document(surveyor)) return OUTPUT_DOCUMENT;
  if (surveyor->has_main) return OUTPUT_SHADER;
  if (has[PLACEHOLDER_SPLICE]) return OUTPUT_STATEMENTS;
  return has[PLACEHOLDER_FUNCTIONS] ? OUTPUT_FUNCTIONS : OUTPUT_SHADER;
}

Survey survey_template(Arena *arena, Pieces pieces) {
  Surveyor surveyor = {.survey.names = table_in(arena)};
  for (int i = 0; i < pieces.count; i++) {
    const Piece *piece = &pieces.items[i];
    if (piece->kind == PIECE_TEXT)
      read_text(&surveyor, piece->text, piece->text + piece->length);
    else
      read_placeholder(&surveyor, piece);
  }
  surveyor.survey.kind = kind_of(&surveyor);
  return surveyor.survey;
}
