#include "target/survey.h"

#include <string.h>

#include "syntax/token.h"

typedef struct {
  Survey survey;
  const char *previous; // the last token's text; null at the start
  bool is_in_directive;
  bool starts_with_version, has_main;
  bool is_foreign; // it has what no shader has: a quote or a tag
  bool has_filter, has_filter_in_code, has_javascript;
} Surveyor;

static bool follows(const Surveyor *surveyor, const char *text) {
  return surveyor->previous && equal(surveyor->previous, text);
}

static void see_version(Surveyor *surveyor, bool is_first) {
  surveyor->survey.has_version = true;
  surveyor->starts_with_version |= is_first;
}

static void read_name(Surveyor *surveyor, const char *name) {
  Table *names = &surveyor->survey.names;
  if (!follows(surveyor, ".")) table_set(names, name, names->arena);
  surveyor->has_main |= follows(surveyor, "void") && equal(name, "main");
}

// `at` is where the token stands in the text.
static void read_punctuation(Surveyor *surveyor, const char *at) {
  if (*at == '#') {
    surveyor->is_in_directive = true;
    const char *directive = at + 1 + strspn(at + 1, " \t");
    if (starts_with(directive, "version")) see_version(surveyor, !surveyor->previous);
  }
  bool is_tag = starts_with(at, "</") || starts_with(at, "<!");
  bool is_quote = strchr("\"'`", *at);
  if (!surveyor->is_in_directive) surveyor->is_foreign |= is_tag || is_quote;
}

// One that stands in code, and not in a comment.
static void read_placeholder(Surveyor *surveyor, const Piece *piece) {
  if (piece->filter) {
    surveyor->has_filter_in_code = true;
  } else if (piece->placeholder == PLACEHOLDER_VERSION) {
    see_version(surveyor, !surveyor->previous);
  } else if (piece->placeholder == PLACEHOLDER_VERTEX_SHADER) {
    see_version(surveyor, false);
    surveyor->has_main = true;
  }
}

// `placeholders` has the piece, if there is one, that each byte of the source stands for.
static void read_tokens(Surveyor *surveyor, Context *context, const Source *source,
                        const Piece **placeholders) {
  Table spellings = table_in(context->arena);
  Lexer lexer = lexer_for(context, source, &spellings);
  for (Token token; (token = lex_any_text(&lexer)).kind != TOKEN_END;) {
    const char *at = source->text + token.location.offset;
    const Piece *piece = placeholders[token.location.offset];
    if (token.kind == TOKEN_NEWLINE) {
      surveyor->is_in_directive = false;
      continue;
    }
    if (piece && piece->placeholder == PLACEHOLDER_HEADER && !piece->filter) continue; // a comment
    // In a page or a program, a string may hold the GLSL.
    if (token.kind == TOKEN_STRING) lexer.cursor = (const unsigned char *)at + 1;

    if (piece)
      read_placeholder(surveyor, piece);
    else if (token.kind == TOKEN_NAME)
      read_name(surveyor, token.text);
    else
      read_punctuation(surveyor, at);
    surveyor->previous = token.text;
  }
}

static void note_placeholder(Surveyor *surveyor, const Piece *piece) {
  Placeholder placeholder = piece->placeholder;
  surveyor->survey.has[placeholder] = true;
  if (placeholder == PLACEHOLDER_CPU) surveyor->survey.has[PLACEHOLDER_FUNCTIONS] = true;
  surveyor->has_filter |= piece->filter != FILTER_NONE;
  surveyor->has_javascript |= placeholder == PLACEHOLDER_CPU ||
                              placeholder == PLACEHOLDER_PRECOMPUTE ||
                              placeholder == PLACEHOLDER_RUNTIME;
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

Survey survey_template(Context *context, Pieces pieces) {
  Arena *arena = context->arena;
  Surveyor surveyor = {.survey.names = table_in(arena)};
  int length = 0;
  for (int i = 0; i < pieces.count; i++) length += pieces.items[i].length + 1;

  // The lexer gets the template's own text, with one stray character for each placeholder.
  Text text = text_in(arena);
  const Piece **placeholders = NEW_ARRAY(arena, const Piece *, length + 1);
  for (int i = 0; i < pieces.count; i++) {
    const Piece *piece = &pieces.items[i];
    if (piece->kind == PIECE_TEXT) {
      text_add_bytes(&text, piece->text, piece->length);
      continue;
    }
    note_placeholder(&surveyor, piece);
    placeholders[text.count] = piece;
    text_add_char(&text, '@');
  }
  Source source = {.text = text_string(&text), .length = text.count};
  read_tokens(&surveyor, context, &source, placeholders);
  surveyor.survey.kind = kind_of(&surveyor);
  return surveyor.survey;
}
