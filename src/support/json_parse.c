#include <stdlib.h>
#include <string.h>

#define JSMN_STATIC
#define JSMN_STRICT
#define JSMN_PARENT_LINKS
#include <jsmn.h>

#include "support/bounds.h"
#include "support/json.h"

typedef struct {
  Arena *arena;
  const char *text;
  const jsmntok_t *next, *end;
} Parser;

// jsmn takes time in the square of the depth.
static bool is_too_deep(Text text) {
  int depth = 0;
  bool is_in_string = false;
  for (int i = 0; i < text.count && depth <= LIMIT_JSON_NESTING; i++) {
    char character = text.items[i];
    if (character == '"') is_in_string = !is_in_string;
    if (is_in_string) {
      if (character == '\\') i++;
      continue;
    }
    if (character == '{' || character == '[') depth++;
    if (character == '}' || character == ']') depth--;
  }
  return depth > LIMIT_JSON_NESTING;
}

// Reads the four digits of a \u escape, which jsmn has checked.
static uint32_t code_unit(const char *digits) {
  char copy[5] = {0};
  memcpy(copy, digits, 4);
  return (uint32_t)strtoul(copy, NULL, 16);
}

// `at` is just after the backslash. Gives the escape's last character.
static const char *add_unescaped(Text *text, const char *at) {
  static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
  if (*at != 'u') {
    text_add_char(text, meanings[strcspn(letters, (char[]){*at, 0})]);
    return at;
  }
  uint32_t code = code_unit(at + 1);
  bool is_pair = code >= 0xD800 && code < 0xDC00 && starts_with(at + 5, "\\u");
  if (is_pair) {
    at += 6;
    code = 0x10000 + ((code & 0x3FF) << 10) + (code_unit(at + 1) & 0x3FF);
  }
  text_add_code_point(text, code);
  return at + 4;
}

const char *json_string(Arena *arena, const Json *json) {
  if (!json || json->kind != JSON_STRING) return NULL;
  if (!memchr(json->spelling, '\\', json->length))
    return arena_string(arena, json->spelling, json->length);
  Text text = text_in(arena);
  for (const char *at = json->spelling; at < json->spelling + json->length; at++) {
    if (*at == '\\')
      at = add_unescaped(&text, at + 1);
    else
      text_add_char(&text, *at);
  }
  return text_string(&text);
}

static bool is_spelled(const Json *json, const char *word) {
  return json->length == (int)strlen(word) && starts_with(json->spelling, word);
}

// jsmn looks only at the first character of a number or a word.
static bool classify_primitive(Json *json) {
  json->kind = JSON_WORD;
  if (is_spelled(json, "true") || is_spelled(json, "false") || is_spelled(json, "null"))
    return true;
  json->kind = JSON_NUMBER;
  char *end = NULL;
  (void)strtod(json->spelling, &end);
  return end == json->spelling + json->length &&
         (int)strspn(json->spelling, "0123456789+-.eE") == json->length;
}

static Json take_token(Parser *parser) {
  const jsmntok_t *token = parser->next++;
  return (Json){JSON_STRING, token->end - token->start, parser->text + token->start};
}

static const char *parse_key(Parser *parser) {
  if (parser->next == parser->end) return NULL;
  if (parser->next->type != JSMN_STRING || parser->next->size != 1) return NULL;
  Json key = take_token(parser);
  return json_string(parser->arena, &key);
}

static Json *parse_value(Parser *parser) {
  if (parser->next == parser->end) return NULL;
  const jsmntok_t *token = parser->next;
  Json *json = NEW(parser->arena, Json);
  *json = take_token(parser);
  if (token->type == JSMN_STRING) return token->size ? NULL : json;
  if (token->type == JSMN_PRIMITIVE) return !token->size && classify_primitive(json) ? json : NULL;

  json->kind = token->type == JSMN_OBJECT ? JSON_OBJECT : JSON_ARRAY;
  RESERVE(parser->arena, json->children, token->size);
  for (int i = 0; i < token->size; i++) {
    const char *key = NULL;
    if (json->kind == JSON_OBJECT) key = parse_key(parser);
    if (json->kind == JSON_OBJECT && !key) return NULL;
    Json *child = parse_value(parser);
    if (!child || child->spelling > json->spelling + json->length) return NULL;
    child->key = key;
    PUSH(parser->arena, json->children, child);
  }
  return json;
}

JsonOutcome json_parse(Arena *arena, Text text, Json **root) {
  const char *characters = text_string(&text);
  if (is_too_deep(text)) return JSON_TOO_DEEP;
  jsmn_parser scanner;
  jsmn_init(&scanner);
  int count = jsmn_parse(&scanner, characters, text.count, NULL, 0);
  if (count < 1) return JSON_MALFORMED;
  if (count > LIMIT_JSON_TOKENS) return JSON_TOO_LARGE;

  Arena *scratch = arena_create_child(arena);
  jsmntok_t *tokens = NEW_ARRAY(scratch, jsmntok_t, count);
  jsmn_init(&scanner);
  *root = NULL;
  if (jsmn_parse(&scanner, characters, text.count, tokens, count) == count) {
    Parser parser = {arena, characters, tokens, tokens + count};
    Json *value = parse_value(&parser);
    if (value && value->kind == JSON_OBJECT && parser.next == parser.end) *root = value;
  }
  arena_destroy(scratch);
  return *root ? JSON_PARSED : JSON_MALFORMED;
}
