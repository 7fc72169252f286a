#include "support/json.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

// Reading

Json *json_get(const Json *object, const char *key) {
  if (!object || object->kind != JSON_OBJECT) return NULL;
  for (int i = object->children.count - 1; i >= 0; i--)
    if (equal(object->children.items[i]->key, key)) return object->children.items[i];
  return NULL;
}

int json_count(const Json *array) {
  return array && array->kind == JSON_ARRAY ? array->children.count : 0;
}

Json *json_at(const Json *array, int index) {
  return index >= 0 && index < json_count(array) ? array->children.items[index] : NULL;
}

double json_number(const Json *json, double otherwise) {
  return json && json->kind == JSON_NUMBER ? strtod(json->spelling, NULL) : otherwise;
}

bool json_is_true(const Json *json) {
  return json && json->kind == JSON_WORD && json->spelling[0] == 't';
}

// Writing

// Escapes the control characters, and those of `others`.
static void add_escaped(Text *text, const char *bytes, int length, const char *others) {
  int start = 0;
  for (int i = 0; i < length; i++) {
    unsigned char byte = bytes[i];
    if (byte >= ' ' && !(*others && strchr(others, byte))) continue;
    text_add_bytes(text, bytes + start, i - start);
    text_printf(text, "\\u%04x", byte);
    start = i + 1;
  }
  text_add_bytes(text, bytes + start, length - start);
}

static void write_children(Text *text, const Json *json, const char brackets[2]) {
  text_add_char(text, brackets[0]);
  for (int i = 0; i < json->children.count; i++) {
    const Json *child = json->children.items[i];
    if (i) text_add_char(text, ',');
    if (json->kind == JSON_OBJECT) {
      text_add_char(text, '"');
      add_escaped(text, child->key, (int)strlen(child->key), "\"\\");
      text_add(text, "\":");
    }
    json_write(text, child);
  }
  text_add_char(text, brackets[1]);
}

void json_write(Text *text, const Json *json) {
  switch (json->kind) {
  case JSON_OBJECT: write_children(text, json, "{}"); break;
  case JSON_ARRAY: write_children(text, json, "[]"); break;
  case JSON_STRING:
    text_add_char(text, '"');
    add_escaped(text, json->spelling, json->length, "");
    text_add_char(text, '"');
    break;
  default: text_add_bytes(text, json->spelling, json->length);
  }
}

// Making

Json *json_new(Arena *arena, JsonKind kind) {
  Json *json = NEW(arena, Json);
  json->kind = kind;
  return json;
}

static Json *new_spelled(JsonKind kind, Text *text) {
  Json *json = json_new(text->arena, kind);
  json->spelling = text_string(text);
  json->length = text->count;
  return json;
}

Json *json_new_string(Arena *arena, const char *string) {
  Text text = text_in(arena);
  add_escaped(&text, string, (int)strlen(string), "\"\\");
  return new_spelled(JSON_STRING, &text);
}

Json *json_new_integer(Arena *arena, int value) {
  Text text = text_in(arena);
  text_printf(&text, "%d", value);
  return new_spelled(JSON_NUMBER, &text);
}

// With all the digits of a double, so that readers of either size get the very same number.
Json *json_new_floats(Arena *arena, const float *values, int count) {
  Json *array = json_new(arena, JSON_ARRAY);
  for (int i = 0; i < count; i++) {
    Text text = text_in(arena);
    text_printf(&text, "%.17g", (double)values[i]);
    json_push(arena, array, new_spelled(JSON_NUMBER, &text));
  }
  return array;
}

Json *json_copy(Arena *arena, const Json *json) {
  Json *copy = NEW(arena, Json);
  *copy = (Json){json->kind, json->length, json->spelling, json->key};
  for (int i = 0; i < json->children.count; i++) {
    Json *child = json_copy(arena, json->children.items[i]);
    PUSH(arena, copy->children, child);
  }
  return copy;
}

// Changing

Json *json_set(Arena *arena, Json *object, const char *key, Json *value) {
  assert(object->kind == JSON_OBJECT);
  value->key = key;
  for (int i = object->children.count - 1; i >= 0; i--)
    if (equal(object->children.items[i]->key, key)) return object->children.items[i] = value;
  PUSH(arena, object->children, value);
  return value;
}

Json *json_push(Arena *arena, Json *array, Json *value) {
  assert(array->kind == JSON_ARRAY);
  PUSH(arena, array->children, value);
  return value;
}

Json *json_ensure(Arena *arena, Json *object, const char *key, JsonKind kind) {
  Json *member = json_get(object, key);
  if (member && member->kind == kind) return member;
  return json_set(arena, object, key, json_new(arena, kind));
}

void json_set_integer(Arena *arena, Json *object, const char *key, int value) {
  json_set(arena, object, key, json_new_integer(arena, value));
}

void json_set_string(Arena *arena, Json *object, const char *key, const char *string) {
  json_set(arena, object, key, json_new_string(arena, string));
}

void json_remove(Json *object, const char *key) {
  if (!object || object->kind != JSON_OBJECT) return;
  int kept = 0;
  for (int i = 0; i < object->children.count; i++) {
    Json *member = object->children.items[i];
    if (!equal(member->key, key)) object->children.items[kept++] = member;
  }
  object->children.count = kept;
}
