#include "support/json.h"

#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/bounds.h"

// Memory

// cJSON's hooks serve the whole process, and take no argument.
static _Thread_local Arena *arena_in_use;

static void *allocate(size_t size) {
  return arena_in_use ? arena_allocate(arena_in_use, size) : malloc(size);
}

static void release(void *memory) {
  if (!arena_in_use) free(memory);
}

static void install_hooks(void) { cJSON_InitHooks(&(cJSON_Hooks){allocate, release}); }

Arena *json_use_arena(Arena *arena) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, install_hooks);
  Arena *previous = arena_in_use;
  arena_in_use = arena;
  return previous;
}

// Parsing

// A key or a value in the text. Of an object, an array or a word, it is the first character.
typedef struct {
  int start, end;
} Span;

typedef LIST(Span) Spans;

static bool starts_number(char character) {
  return character == '-' || (character >= '0' && character <= '9');
}

static bool starts_span(char character) {
  switch (character) {
  case '{':
  case '[':
  case '"':
  case 't':
  case 'f':
  case 'n': return true;
  default: return starts_number(character);
  }
}

// Gives null for a string with no end, or with a bad \u, which cJSON would take for its end.
static const char *end_of_span(const char *at) {
  if (starts_number(*at)) return at + strspn(at, "0123456789+-.eE");
  if (*at != '"') return at + 1;
  at += 1 + strcspn(at + 1, "\"\\");
  while (*at == '\\' && at[1]) {
    if (at[1] == 'u' && strspn(at + 2, "0123456789abcdefABCDEF") < 4) return NULL;
    at += 2 + strcspn(at + 2, "\"\\");
  }
  return *at == '"' ? at + 1 : NULL;
}

// Holds the text to the limits before cJSON spends memory on it.
static JsonOutcome find_spans(Arena *arena, const char *text, Spans *spans) {
  int depth = 0;
  for (const char *at = text; *at; at++) {
    if (*at == '{' || *at == '[') depth++;
    if (*at == '}' || *at == ']') depth--;
    if (depth < 0) return JSON_MALFORMED;
    if (depth > LIMIT_JSON_NESTING) return JSON_TOO_DEEP;
    if (!starts_span(*at)) continue;
    if (spans->count == LIMIT_JSON_TOKENS) return JSON_TOO_LARGE;
    const char *end = end_of_span(at);
    if (!end) return JSON_MALFORMED;
    PUSH(arena, *spans, (Span){(int)(at - text), (int)(end - text)});
    at = end - 1;
  }
  return JSON_PARSED;
}

static bool has_escaped_nul(const char *at, const char *end) {
  for (; (at = memchr(at, '\\', end - at)); at += 2)
    if (starts_with(at, "\\u0000")) return true;
  return false;
}

// cJSON would write a number with 15 digits wherever those come close, and a string only up to a
// \u0000. It writes a raw value as it is. `span` is the value's own, and the next one is given.
static const Span *keep_spellings(cJSON *json, const char *text, const Span *span) {
  const char *start = text + span->start;
  const char *end = text + span->end;
  if (cJSON_IsNumber(json) || (cJSON_IsString(json) && has_escaped_nul(start, end))) {
    json->type = cJSON_Raw;
    json->valuestring = arena_string(arena_in_use, start, end - start);
  }
  span++;
  for (cJSON *child = json->child; child; child = child->next) {
    if (child->string) span++; // its key
    span = keep_spellings(child, text, span);
  }
  return span;
}

JsonOutcome json_parse(Text text, cJSON **root) {
  assert(arena_in_use);
  const char *characters = text_string(&text);
  Arena *scratch = arena_create_child(arena_in_use);
  Spans spans = {0};
  JsonOutcome outcome = find_spans(scratch, characters, &spans);
  if (outcome == JSON_PARSED) {
    *root = cJSON_ParseWithOpts(characters, NULL, true);
    if (spans.count && cJSON_IsObject(*root))
      keep_spellings(*root, characters, spans.items);
    else
      outcome = JSON_MALFORMED;
  }
  arena_destroy(scratch);
  return outcome;
}

// Numbers

double json_number(const cJSON *json, double otherwise) {
  bool is_spelled_number = cJSON_IsRaw(json) && json->valuestring[0] != '"';
  return is_spelled_number || cJSON_IsNumber(json) ? json->valuedouble : otherwise;
}

static cJSON *spelled_number(double value, const char *digits) {
  cJSON *number = cJSON_CreateRaw(digits);
  number->valuedouble = value;
  return number;
}

cJSON *json_integer(int value) {
  char digits[16];
  snprintf(digits, sizeof digits, "%d", value);
  return spelled_number(value, digits);
}

cJSON *json_floats(const float *values, int count) {
  cJSON *array = cJSON_CreateArray();
  for (int i = 0; i < count; i++) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.17g", (double)values[i]);
    cJSON_AddItemToArray(array, spelled_number(values[i], digits));
  }
  return array;
}

// Members

cJSON *json_get(const cJSON *object, const char *key) {
  if (!cJSON_IsObject(object)) return NULL;
  cJSON *found = NULL;
  for (cJSON *member = object->child; member; member = member->next)
    if (*member->string == *key && equal(member->string, key)) found = member;
  return found;
}

const char *json_get_string(const cJSON *object, const char *key) {
  return cJSON_GetStringValue(json_get(object, key));
}

cJSON *json_get_array(const cJSON *object, const char *key) {
  cJSON *member = json_get(object, key);
  return cJSON_IsArray(member) ? member : NULL;
}

cJSON *json_set(cJSON *object, const char *key, cJSON *value) {
  cJSON *old = json_get(object, key);
  if (!old) {
    cJSON_AddItemToObject(object, key, value);
    return value;
  }
  value->string = old->string;
  old->string = NULL;
  cJSON_ReplaceItemViaPointer(object, old, value);
  return value;
}

void json_remove(cJSON *object, const char *key) {
  if (!cJSON_IsObject(object)) return;
  for (cJSON *member = object->child, *next; member; member = next) {
    next = member->next;
    if (equal(member->string, key)) cJSON_DetachItemViaPointer(object, member);
  }
}

cJSON *json_ensure_array(cJSON *object, const char *key) {
  cJSON *array = json_get_array(object, key);
  return array ? array : json_set(object, key, cJSON_CreateArray());
}

// Lists

JsonList json_list(Arena *arena, const cJSON *object, const char *key) {
  const cJSON *array = json_get_array(object, key);
  JsonList list = {key, NEW_ARRAY(arena, cJSON *, cJSON_GetArraySize(array))};
  cJSON *item;
  cJSON_ArrayForEach(item, array) list.items[list.count++] = item;
  return list;
}

cJSON *json_list_at(JsonList list, double index) {
  return index >= 0 && index < list.count ? list.items[(int)index] : NULL;
}
