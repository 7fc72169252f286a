#include "support/arena.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

// Blocks start small, since most arenas are. Under AddressSanitizer each allocation is a block of
// its own, so that overruns show.
#ifdef WARPC_SANITIZE
enum { FIRST_BLOCK = 1, LARGEST_BLOCK = 1 };
#else
enum { FIRST_BLOCK = 1 << 10, LARGEST_BLOCK = 64 << 10 };
#endif

enum { ALIGNMENT = 8 }; // of a double, also where pointers are smaller

typedef struct Chunk {
  struct Chunk *next;
  max_align_t data[];
} Chunk;

struct Arena {
  Chunk *blocks;
  char *free;
  size_t room, growth; // the next block is this much larger than the first
  Arena *parent, *first_child, *next_sibling;
  ArenaCleanup *cleanups;
  jmp_buf *out_of_memory;
};

static void *or_jump(void *memory, jmp_buf *out_of_memory) {
  if (memory) return memory;
  if (out_of_memory) longjmp(*out_of_memory, ARENA_EXHAUSTED);
  abort();
}

Arena *arena_create(jmp_buf *out_of_memory) {
  Arena *arena = calloc(1, sizeof *arena);
  if (arena) arena->out_of_memory = out_of_memory;
  return arena;
}

Arena *arena_create_child(Arena *parent) {
  Arena *arena = or_jump(malloc(sizeof *arena), parent->out_of_memory);
  *arena = (Arena){.parent = parent,
                   .next_sibling = parent->first_child,
                   .out_of_memory = parent->out_of_memory};
  parent->first_child = arena;
  return arena;
}

ArenaCleanup *arena_add_cleanup(Arena *arena, void (*release)(void *data)) {
  ArenaCleanup *cleanup = NEW(arena, ArenaCleanup);
  *cleanup = (ArenaCleanup){release, NULL, arena->cleanups};
  return arena->cleanups = cleanup;
}

static void free_tree(Arena *arena) {
  for (const ArenaCleanup *cleanup = arena->cleanups; cleanup; cleanup = cleanup->next)
    if (cleanup->data) cleanup->release(cleanup->data);
  for (Arena *child = arena->first_child, *next; child; child = next) {
    next = child->next_sibling;
    free_tree(child);
  }
  for (Chunk *block = arena->blocks, *next; block; block = next) {
    next = block->next;
    free(block);
  }
  free(arena);
}

void arena_destroy(Arena *arena) {
  if (arena->parent) {
    Arena **link = &arena->parent->first_child;
    while (*link != arena) link = &(*link)->next_sibling;
    *link = arena->next_sibling;
  }
  free_tree(arena);
}

static void *add_block(Arena *arena, size_t size, bool is_zeroed) {
  size += sizeof(Chunk);
  Chunk *block = or_jump(is_zeroed ? calloc(1, size) : malloc(size), arena->out_of_memory);
  block->next = arena->blocks;
  arena->blocks = block;
  return block->data;
}

void *arena_allocate(Arena *arena, size_t size) {
  size_t block = FIRST_BLOCK + arena->growth;
  if (size >= block / 4) return add_block(arena, size, true);
  size = (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
  if (size >= arena->room) {
    arena->free = add_block(arena, block, true);
    arena->room = block;
    if (block < LARGEST_BLOCK) arena->growth += block;
  }
  arena->room -= size;
  arena->free += size;
  return arena->free - size;
}

void *arena_copy(Arena *arena, const void *data, size_t size) {
  void *copy = arena_allocate(arena, size);
  return size ? memcpy(copy, data, size) : copy;
}

char *arena_string(Arena *arena, const char *text, size_t length) {
  char *copy = arena_allocate(arena, length + 1);
  return length ? memcpy(copy, text, length) : copy;
}

void *arena_grow(Arena *arena, void *items, int *capacity, int needed, size_t item_size) {
  int old = *capacity;
  *capacity = needed > 2 * old ? needed + 1 : 2 * old;
  // A list reads only what it has written, and much of a large one's room is never used.
  size_t size = (size_t)*capacity * item_size;
  void *grown = size > LARGEST_BLOCK ? add_block(arena, size, false) : arena_allocate(arena, size);
  return old ? memcpy(grown, items, (size_t)old * item_size) : grown;
}
