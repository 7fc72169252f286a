#include "syntax/package.h"

#include <stdlib.h>
#include <string.h>

#define JSMN_STATIC
#define JSMN_STRICT
#define JSMN_PARENT_LINKS
#include <jsmn.h>

#include "support/encoding.h"

typedef struct {
  Arena *arena;
  Text text;
  jsmntok_t *tokens;
  int count;
} Json;

// jsmn takes time in the square of the depth.
static bool is_too_deep(Text text) {
  int depth = 0;
  bool is_in_string = false;
  for (int i = 0; i < text.count && depth <= LIMIT_TYPE_NESTING; i++) {
    char character = text.items[i];
    if (character == '"') is_in_string = !is_in_string;
    if (is_in_string) {
      if (character == '\\') i++;
      continue;
    }
    if (character == '{' || character == '[') depth++;
    if (character == '}' || character == ']') depth--;
  }
  return depth > LIMIT_TYPE_NESTING;
}

static bool parse_object(Json *json) {
  jsmn_parser parser;
  jsmn_init(&parser);
  int count = jsmn_parse(&parser, json->text.items, json->text.count, NULL, 0);
  if (count < 1) return false;
  json->tokens = NEW_ARRAY(json->arena, jsmntok_t, count);
  jsmn_init(&parser);
  json->count = jsmn_parse(&parser, json->text.items, json->text.count, json->tokens, count);
  return json->count > 0 && json->tokens[0].type == JSMN_OBJECT;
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

static const char *string_of(const Json *json, const jsmntok_t *token) {
  if (!token || token->type != JSMN_STRING || token->start == token->end) return NULL;
  Text text = text_in(json->arena);
  const char *end = json->text.items + token->end;
  for (const char *at = json->text.items + token->start; at < end; at++) {
    if (*at == '\\')
      at = add_unescaped(&text, at + 1);
    else
      text_add_char(&text, *at);
  }
  return text_string(&text);
}

// Of two fields with one name the last counts, as in JavaScript.
static const jsmntok_t *find_field(const Json *json, const char *name) {
  for (int i = json->count - 2; i > 0; i--) {
    if (json->tokens[i].parent != 0) continue;
    const char *key = string_of(json, &json->tokens[i]);
    if (key && equal(key, name)) return &json->tokens[i + 1];
  }
  return NULL;
}

static bool is_javascript(const char *path) {
  const char *extension = strrchr(path, '.');
  return extension && is_listed(".js .mjs .cjs", extension);
}

const char *package_entry(Context *context, Location location, const char *path,
                          WarpcFile manifest) {
  Json json = {context->arena, decode_text(context->arena, manifest.bytes, manifest.length)};
  text_string(&json.text);
  if (is_too_deep(json.text))
    fatal(context, location, "'%s' is nested more than %d deep, which is the limit", path,
          LIMIT_TYPE_NESTING);
  if (!parse_object(&json))
    fatal(context, location, "'%s' is not a JSON object; mend it, or install the package again",
          path);
  // An object here lists transforms, and glslify then takes the index, whatever "main" says.
  const jsmntok_t *glslify = find_field(&json, "glslify");
  if (glslify && glslify->type == JSMN_OBJECT) return NULL;
  const char *entry = string_of(&json, glslify);
  if (entry) return entry;
  entry = string_of(&json, find_field(&json, "main"));
  return entry && !is_javascript(entry) ? entry : NULL;
}
