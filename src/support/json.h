// JSON as a tree that can be changed and written again. Strings and numbers keep their spelling.
// What reads a value takes null, or a value of another kind, as one that is missing.
#pragma once
#include "support/text.h"

typedef enum { JSON_OBJECT, JSON_ARRAY, JSON_STRING, JSON_NUMBER, JSON_WORD } JsonKind;

typedef struct Json {
  JsonKind kind;
  int length;
  const char *spelling; // with no quotes, and no NUL after it
  const char *key;      // of a member of an object
  LIST(struct Json *) children;
} Json;

typedef enum { JSON_PARSED, JSON_MALFORMED, JSON_TOO_DEEP, JSON_TOO_LARGE } JsonOutcome;

// The text must be an object, and must last as long as the tree.
JsonOutcome json_parse(Arena *arena, Text text, Json **root);
void json_write(Text *text, const Json *json);

// Of two members with one name the last counts, as in JavaScript.
Json *json_get(const Json *object, const char *key);
int json_count(const Json *array);
Json *json_at(const Json *array, int index);
const char *json_string(Arena *arena, const Json *json);
double json_number(const Json *json, double otherwise);
bool json_is_true(const Json *json);

Json *json_new(Arena *arena, JsonKind kind);
Json *json_new_string(Arena *arena, const char *string);
Json *json_new_integer(Arena *arena, int value);
Json *json_new_floats(Arena *arena, const float *values, int count);
Json *json_copy(Arena *arena, const Json *json);

// These give the value back.
Json *json_set(Arena *arena, Json *object, const char *key, Json *value);
Json *json_push(Arena *arena, Json *array, Json *value);
// The member, after making it an empty one of that kind if it was not.
Json *json_ensure(Arena *arena, Json *object, const char *key, JsonKind kind);
void json_set_integer(Arena *arena, Json *object, const char *key, int value);
void json_set_string(Arena *arena, Json *object, const char *key, const char *string);
void json_remove(Json *object, const char *key);
