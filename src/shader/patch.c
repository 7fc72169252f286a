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

// A warp may have a variable of that name. Then it assigns a result after it, or ends with a value.
bool is_patch(Context *context, const Source *source) {
  if (!strstr(source->text, "transformed")) return false;
  Table spellings = table_in(context->arena);
  Cursor cursor = {lexer_for(context, source, &spellings), {""}, {""}};
  bool moves_last = false, declares_offset = false;
  for (int depth = 0; step(&cursor);) {
    const char *word = cursor.token.text;
    depth += (cursor.token.kind == TOKEN_LEFT_BRACE) - (cursor.token.kind == TOKEN_RIGHT_BRACE);
    if (cursor.token.kind == TOKEN_STRAY || cursor.token.kind == TOKEN_STRING) return false;
    if (equal(cursor.before.text, "void") && is_listed("main vertex", word)) return false;
    if (!is_listed("transformed position offset", word) || !is_assigned(cursor)) continue;
    bool is_declared =
        cursor.before.kind == TOKEN_NAME && keyword_kind(cursor.before.text) == TOKEN_NAME;
    if (equal(word, "transformed")) {
      moves_last = true;
    } else if (equal(word, "offset") && (is_declared || declares_offset)) {
      declares_offset = true;
      moves_last &= depth > 0;
    } else if (!depth || !is_declared) {
      return false;
    }
  }
  return moves_last &&
         (cursor.before.kind == TOKEN_SEMICOLON || cursor.before.kind == TOKEN_RIGHT_BRACE ||
          cursor.before.kind == TOKEN_GREATER || equal(cursor.before.text, "endif"));
}
