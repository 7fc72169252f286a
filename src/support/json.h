// What cJSON lacks for a model's document: memory from an arena, limits, numbers that keep their
// digits, and arrays that can be indexed. All else is cJSON's own.
// What reads a value takes null, or a value of another kind, as one that is missing.
#pragma once
#include <cjson/cJSON.h>

#include "support/text.h"

// Makes cJSON allocate from the arena on this thread, or from malloc if it is null. With an arena
// no call fails for lack of memory, and nothing is to be freed. Gives the one that was in use.
Arena *json_use_arena(Arena *arena);

typedef enum { JSON_PARSED, JSON_MALFORMED, JSON_TOO_DEEP, JSON_TOO_LARGE } JsonOutcome;

// The text must be an object, and an arena in use. Numbers become cJSON_Raw, for json_number.
JsonOutcome json_parse(Text text, cJSON **root);
double json_number(const cJSON *json, double otherwise);
// Quicker to write than cJSON's own number, which it prints as a double and then reads back.
cJSON *json_integer(int value);
// An array with all the digits of a double, so that readers of either size get the same numbers.
cJSON *json_floats(const float *values, int count);

// Of two members with one name the last counts, as in JavaScript. cJSON would take the first.
cJSON *json_get(const cJSON *object, const char *key);
const char *json_get_string(const cJSON *object, const char *key);
cJSON *json_get_array(const cJSON *object, const char *key);
// Adds or replaces a member, and gives the value back.
cJSON *json_set(cJSON *object, const char *key, cJSON *value);
void json_remove(cJSON *object, const char *key);
// The member, after making it an empty array if it was no array.
cJSON *json_ensure_array(cJSON *object, const char *key);

// The items of an array as they are now. cJSON walks a linked list to count or to index.
typedef struct {
  const char *key;
  cJSON **items;
  int count;
} JsonList;

JsonList json_list(Arena *arena, const cJSON *object, const char *key);
// The item that a number of the document names, or null.
cJSON *json_list_at(JsonList list, double index);
