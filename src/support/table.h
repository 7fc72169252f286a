// A hash table from strings to pointers.
#pragma once
#include <stdint.h>

#include "support/arena.h"

typedef struct {
  const char *key; // owned by the table's arena
  void *value;
  uint32_t hash, length;
} Entry;

typedef struct {
  Arena *arena;
  Entry *entries;
  uint32_t count, capacity;
} Table;

static inline Table table_in(Arena *arena) { return (Table){.arena = arena}; }
// Finds the entry, or adds one with a null value. It moves when the next one is added.
Entry *table_entry(Table *table, const char *key, size_t length);
void *table_get(const Table *table, const char *key);
void table_set(Table *table, const char *key, void *value);
