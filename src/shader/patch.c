// The body of a patch to three.js's own shader, as `onBeforeCompile` puts it after `begin_vertex`,
// moves the vertex by assigning `transformed`. It is a warp in three.js's names.
#include <string.h>

#include "shader/reading.h"

typedef struct {
  Lexer lexer;
  Token before, token;
} Cursor;

static bool step(Cursor *cursor) {
  cursor->before = cursor->token;
  do cursor->token = lex_any_text(&cursor->lexer);
  while (cursor->token.kind == TOKEN_NEWLINE);
  return cursor->token.kind != TOKEN_END;
}

// Whether the name in hand, or a swizzle of it, is assigned.
static bool is_assigned(Cursor cursor) {
  if (cursor.before.kind == TOKEN_DOT) return false;
  while (step(&cursor) && cursor.token.kind == TOKEN_DOT) step(&cursor);
  return cursor.token.kind == TOKEN_ASSIGN || cursor.token.kind == TOKEN_COMPOUND_ASSIGN;
}

typedef struct {
  bool has_result;      // of a warp's, so that this is no patch
  bool declares_offset; // at the top level, where it may be a result or only a variable
  bool has_local;       // named `transformed`, in a block
  bool moves_last, is_read_after, is_in_move;
} Survey;

static bool is_declared(Cursor cursor) {
  return cursor.before.kind == TOKEN_NAME && keyword_kind(cursor.before.text) == TOKEN_NAME;
}

static void note_transformed(Survey *survey, Cursor cursor, int depth) {
  survey->has_local = depth > 0 && (survey->has_local || is_declared(cursor));
  if (survey->has_local) return;
  survey->is_in_move |= is_assigned(cursor);
  survey->moves_last |= survey->is_in_move;
  survey->is_read_after = !survey->is_in_move;
}

static void note_assignment(Survey *survey, Cursor cursor, int depth) {
  bool is_offset = equal(cursor.token.text, "offset");
  if (is_declared(cursor) && depth > 0) return;
  survey->declares_offset |= is_offset && is_declared(cursor);
  survey->has_result |= !is_offset || !survey->declares_offset;
  survey->moves_last = false;
}

// A warp may have a variable of that name. Then it has a result too, or ends with a value.
bool is_patch(Context *context, const Source *source) {
  if (!strstr(source->text, "transformed")) return false;
  Table spellings = table_in(context->arena);
  Cursor cursor = {lexer_for(context, source, &spellings), {""}, {""}};
  Survey survey = {0};
  for (int depth = 0; step(&cursor);) {
    Token token = cursor.token;
    depth += (token.kind == TOKEN_LEFT_BRACE) - (token.kind == TOKEN_RIGHT_BRACE);
    if (token.kind == TOKEN_STRAY || token.kind == TOKEN_STRING) return false;
    if (equal(cursor.before.text, "void") && is_listed("main vertex", token.text)) return false;
    if (token.kind == TOKEN_SEMICOLON) survey.is_in_move = false;
    if (!depth) survey.has_local = false;
    if (equal(token.text, "transformed")) note_transformed(&survey, cursor, depth);
    if (is_listed("position offset", token.text) && is_assigned(cursor))
      note_assignment(&survey, cursor, depth);
  }
  if (survey.has_result || (survey.declares_offset && survey.is_read_after)) return false;
  return survey.moves_last && is_listed("; } > endif", cursor.before.text);
}
