#include "editor/cursor.h"

#include <string.h>

#include "editor/vocabulary.h"
#include "shader/shader.h"

enum { MOST_MEMBER_STEPS = 32 };

typedef struct {
  Context *context;
  const Source *source;
  const Includes *includes;
} Reading;

static void read_includes(void *data) {
  const Reading *reading = data;
  parse_input(reading->context, reading->source, reading->includes);
}

Cursor read_for_cursor(Context *context, const Source *source, const Includes *includes) {
  Cursor cursor = {context, source, .offset = source->first_offset};
  cursor.tokens = add_declared_words(context, &cursor.glossary, source);
  // Only for the files that it reads, which stay in the context whatever goes wrong.
  run_until_stopped(context, read_includes, &(Reading){context, source, includes});
  Table seen = table_in(context->arena);
  table_set(&seen, source->name, &seen);
  for (int i = 0; i < context->sources.files.count; i++) {
    const Source *file = context->sources.files.items[i];
    if (file->is_library || !file->included_at.offset || table_get(&seen, file->name)) continue;
    table_set(&seen, file->name, &seen);
    add_declared_words(context, &cursor.glossary, file);
  }
  add_builtin_words(context, &cursor.glossary);
  return cursor;
}

static bool is_own(const Cursor *cursor, const Word *word) {
  return word->location.offset &&
         source_at(&cursor->context->sources, word->location) == cursor->source;
}

static bool is_visible(const Cursor *cursor, const Word *word, uint32_t offset) {
  if (word->kind == WORD_MEMBER || word->kind == WORD_PRAGMA) return false;
  if (word->kind != WORD_VARIABLE || !is_own(cursor, word)) return !word->scope_end;
  return word->location.offset <= offset && (!word->scope_end || offset <= word->scope_end);
}

// A function of the user's hides the library's, and the last variable hides those before it.
static Glossary look_up(const Cursor *cursor, const char *name, uint32_t offset) {
  Glossary found = {0};
  for (int i = 0; i < cursor->glossary.count; i++) {
    const Word *word = &cursor->glossary.items[i];
    if (!equal(word->name, name) || !is_visible(cursor, word, offset)) continue;
    if (word->kind == WORD_VARIABLE && is_own(cursor, word)) found.count = 0;
    const Word *first = found.count ? found.items : NULL;
    bool is_overload = first && first->kind == WORD_FUNCTION && word->kind == WORD_FUNCTION &&
                       !first->location.offset == !word->location.offset;
    if (!first || is_overload) PUSH(cursor->context->arena, found, *word);
  }
  return found;
}

static Glossary members_of(const Cursor *cursor, const char *type) {
  Arena *arena = cursor->context->arena;
  Glossary members = {0};
  const char *vector = type ? strstr(type, "vec") : NULL;
  if (vector && vector - type < 2 && is_listed("vec2 vec3 vec4", vector)) {
    static const char *const swizzles[] = {"x", "y", "z", "w", "xy", "xz", "yz", "xyz"};
    const char *prefix = arena_string(arena, type, vector - type);
    const char *scalar = !*prefix         ? "float"
                         : *prefix == 'i' ? "int"
                         : *prefix == 'u' ? "uint"
                                          : "bool";
    const char *components = arena_string(arena, "xyzw", vector[3] - '0');
    for (int i = 0; i < COUNT_OF(swizzles); i++) {
      const char *name = swizzles[i];
      if (name[strspn(name, components)]) continue;
      const char *result = name[1] ? format(arena, "%svec%zu", prefix, strlen(name)) : scalar;
      PUSH(arena, members,
           (Word){WORD_MEMBER, name, format(arena, "%s %s", result, name), .type = result});
    }
  }
  for (int i = 0; type && i < cursor->glossary.count; i++) {
    const Word *word = &cursor->glossary.items[i];
    if (word->kind == WORD_MEMBER && equal(word->owner, type)) PUSH(arena, members, *word);
  }
  return members;
}

static Glossary only_named(Glossary words, const char *name) {
  for (int i = 0; i < words.count; i++)
    if (equal(words.items[i].name, name)) return (Glossary){&words.items[i], 1};
  return (Glossary){0};
}

// Goes back from a token to the bracket that is open there, counting commas. Null if none is.
static const Token *open_bracket(const Cursor *cursor, const Token *token, int *commas) {
  for (int depth = 0; token > cursor->tokens.items;) {
    int kind = (--token)->kind;
    if (kind == TOKEN_SEMICOLON || kind == TOKEN_LEFT_BRACE || kind == TOKEN_RIGHT_BRACE) break;
    if (kind == TOKEN_RIGHT_PAREN || kind == TOKEN_RIGHT_BRACKET) depth++;
    if ((kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET) && !depth--) return token;
    if (kind == TOKEN_COMMA && !depth) ++*commas;
  }
  return NULL;
}

static const Token *before(const Cursor *cursor, const Token *token) {
  return token && token > cursor->tokens.items ? token - 1 : NULL;
}

static Glossary meanings_of(const Cursor *cursor, const Token *name, int steps);

// Of the name, element or call that ends at the token before the dot.
static const char *type_before(const Cursor *cursor, const Token *dot, int steps) {
  const Token *token = before(cursor, dot);
  while (token && (token->kind == TOKEN_RIGHT_BRACKET || token->kind == TOKEN_RIGHT_PAREN))
    token = before(cursor, open_bracket(cursor, token, &(int){0}));
  if (!token || token->kind != TOKEN_NAME || steps > MOST_MEMBER_STEPS) return NULL;
  Glossary words = meanings_of(cursor, token, steps + 1);
  if (!words.count) return NULL;
  return words.items->kind == WORD_TYPE ? words.items->name : words.items->type;
}

static Glossary meanings_of(const Cursor *cursor, const Token *name, int steps) {
  const Token *dot = before(cursor, name);
  if (dot && dot->kind == TOKEN_DOT)
    return only_named(members_of(cursor, type_before(cursor, dot, steps)), name->text);
  for (int i = 0; i < cursor->glossary.count; i++)
    if (cursor->glossary.items[i].location.offset == name->location.offset)
      return (Glossary){&cursor->glossary.items[i], 1};
  return look_up(cursor, name->text, name->location.offset);
}

// The first token that starts at the offset or after it.
static const Token *token_from(const Cursor *cursor, uint32_t offset) {
  const Token *token = cursor->tokens.items;
  while (token->kind != TOKEN_END && token->location.offset < offset) token++;
  return token;
}

// The letters and digits round the cursor, which may be none.
static Location word_at(const Cursor *cursor) {
  const char *at = text_at(&cursor->context->sources, (Location){cursor->offset});
  const char *start = at, *end = at;
  while (start > cursor->source->text && is_name_part(start[-1])) start--;
  while (is_name_part(*end)) end++;
  return (Location){cursor->offset - (uint32_t)(at - start), (uint32_t)(end - start)};
}

typedef enum { IN_CODE, IN_COMMENT, IN_DIRECTIVE, AT_PRAGMA_NAME } Place;

// Lexes up to the word, with a letter in its place: in a comment, that letter is no token.
static Place place_of(const Cursor *cursor, Location word) {
  Arena *arena = cursor->context->arena;
  Source head = *cursor->source;
  head.length = word.offset - head.first_offset + 1;
  head.text = format(arena, "%.*sx", (int)head.length - 1, head.text);
  Table spellings = table_in(arena);
  Lexer lexer = lexer_for(cursor->context, &head, &spellings);
  Tokens line = {0};
  for (Token token; (token = lex_any_text(&lexer)).kind != TOKEN_END;) {
    PUSH(arena, line, token);
    if (token.kind == TOKEN_NEWLINE) line.count = 0;
  }
  if (!line.count || LAST(line).location.offset + LAST(line).location.length <= word.offset)
    return IN_COMMENT;
  if (line.items[0].kind != TOKEN_HASH) return IN_CODE;
  return line.count == 3 && equal(line.items[1].text, "pragma") ? AT_PRAGMA_NAME : IN_DIRECTIVE;
}

static Glossary pragmas_of(const Cursor *cursor) {
  Glossary pragmas = {0};
  for (int i = 0; i < cursor->glossary.count; i++)
    if (cursor->glossary.items[i].kind == WORD_PRAGMA)
      PUSH(cursor->context->arena, pragmas, cursor->glossary.items[i]);
  return pragmas;
}

Glossary candidates_at(const Cursor *cursor) {
  Arena *arena = cursor->context->arena;
  Location typed = word_at(cursor);
  Place place = place_of(cursor, typed);
  const char *text = text_at(&cursor->context->sources, typed);
  Glossary words = {0};
  if (place == IN_COMMENT || (typed.length && !is_name_start(*text))) return words;
  if (place == AT_PRAGMA_NAME) return pragmas_of(cursor);
  if (text > cursor->source->text && text[-1] == '.') {
    const Token *dot = token_from(cursor, typed.offset - 1);
    return dot->kind == TOKEN_DOT ? members_of(cursor, type_before(cursor, dot, 0)) : words;
  }
  Table indices = table_in(arena);
  RESERVE(arena, words, cursor->glossary.count);
  for (int i = 0; i < cursor->glossary.count; i++) {
    const Word *word = &cursor->glossary.items[i];
    if (!is_visible(cursor, word, typed.offset) || word->location.offset == typed.offset) continue;
    Word *earlier = table_get(&indices, word->name);
    if (earlier && word->kind == WORD_VARIABLE && is_own(cursor, word)) *earlier = *word;
    if (earlier) continue;
    PUSH(arena, words, *word);
    table_set(&indices, word->name, &LAST(words));
  }
  return words;
}

Glossary meanings_at(const Cursor *cursor, Location *name) {
  *name = word_at(cursor);
  const char *start = text_at(&cursor->context->sources, *name);
  const char *text = arena_string(cursor->context->arena, start, name->length);
  switch (name->length ? place_of(cursor, *name) : IN_COMMENT) {
  case AT_PRAGMA_NAME: return only_named(pragmas_of(cursor), text);
  case IN_DIRECTIVE: return look_up(cursor, text, name->offset);
  case IN_COMMENT: return (Glossary){0};
  case IN_CODE: break;
  }
  const Token *token = token_from(cursor, name->offset);
  bool is_name = token->kind == TOKEN_NAME && token->location.offset == name->offset;
  return is_name ? meanings_of(cursor, token, 0) : (Glossary){0};
}

Glossary callees_at(const Cursor *cursor, int *argument) {
  for (const Token *token = token_from(cursor, cursor->offset); token;) {
    *argument = 0;
    token = open_bracket(cursor, token, argument);
    const Token *name = before(cursor, token);
    if (!name || token->kind != TOKEN_LEFT_PAREN || name->kind != TOKEN_NAME) continue;
    Glossary words = look_up(cursor, name->text, name->location.offset);
    if (words.count && words.items->kind == WORD_FUNCTION) return words;
  }
  return (Glossary){0};
}
