#include "support/table.h"

#include <string.h>

static uint32_t hash_bytes(const char *bytes, size_t length) {
  uint32_t hash = 2166136261U; // FNV-1a
  for (size_t i = 0; i < length; i++) hash = (hash ^ (unsigned char)bytes[i]) * 16777619U;
  return hash ^ hash >> 15;
}

static Entry *probe(const Table *table, const char *key, size_t length, uint32_t hash) {
  for (uint32_t i = hash;; i++) {
    Entry *entry = &table->entries[i & (table->capacity - 1)];
    if (!entry->key) return entry;
    if (entry->hash == hash && entry->length == length && memcmp(entry->key, key, length) == 0)
      return entry;
  }
}

static void grow(Table *table) {
  Table old = *table;
  table->capacity = old.capacity ? 2 * old.capacity : 16;
  table->entries = NEW_ARRAY(table->arena, Entry, table->capacity);
  for (uint32_t i = 0; i < old.capacity; i++) {
    const Entry *entry = &old.entries[i];
    if (entry->key) *probe(table, entry->key, entry->length, entry->hash) = *entry;
  }
}

Entry *table_entry(Table *table, const char *key, size_t length) {
  if (2 * table->count >= table->capacity) grow(table);
  uint32_t hash = hash_bytes(key, length);
  Entry *entry = probe(table, key, length, hash);
  if (!entry->key) {
    *entry = (Entry){arena_string(table->arena, key, length), NULL, hash, (uint32_t)length};
    table->count++;
  }
  return entry;
}

void *table_get(const Table *table, const char *key) {
  if (!table->count) return NULL;
  size_t length = strlen(key);
  return probe(table, key, length, hash_bytes(key, length))->value;
}

void table_set(Table *table, const char *key, void *value) {
  table_entry(table, key, strlen(key))->value = value;
}
