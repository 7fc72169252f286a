// Memory that is freed all at once, and growable lists that live in it.
#pragma once
#include <setjmp.h>
#include <stddef.h>

typedef struct Arena Arena;

// When memory runs out, allocation jumps to `out_of_memory` with ARENA_EXHAUSTED.
enum { ARENA_EXHAUSTED = 2 };
// This alone gives null instead, since the place to jump to is often set later.
Arena *arena_create(jmp_buf *out_of_memory);
// A child may be destroyed early, and is otherwise destroyed with its parent.
Arena *arena_create_child(Arena *parent);
void arena_destroy(Arena *arena);

// For memory of a library's: `release` gets `data`, unless that is still null, as the arena goes.
typedef struct ArenaCleanup {
  void (*release)(void *data);
  void *data;
  struct ArenaCleanup *next;
} ArenaCleanup;
ArenaCleanup *arena_add_cleanup(Arena *arena, void (*release)(void *data));

void *arena_allocate(Arena *arena, size_t size); // zeroed
void *arena_copy(Arena *arena, const void *data, size_t size);
char *arena_string(Arena *arena, const char *text, size_t length);
void *arena_grow(Arena *arena, void *items, int *capacity, int needed, size_t item_size);

#define NEW(arena, Type) ((Type *)arena_allocate(arena, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count) \
  ((Type *)arena_allocate(arena, sizeof(Type) * (size_t)(count)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

#define LIST(Type)       \
  struct {               \
    Type *items;         \
    int count, capacity; \
  }
#define RESERVE(arena, list, needed)                                                     \
  ((needed) > (list).capacity                                                            \
       ? (void)((list).items = arena_grow(arena, (list).items, &(list).capacity, needed, \
                                          sizeof *(list).items))                         \
       : (void)0)
// The value must not itself change the list.
#define PUSH(arena, list, ...)                                                         \
  (RESERVE(arena, list, (list).count + 1), (list).items[(list).count] = (__VA_ARGS__), \
   (void)(list).count++)
#define LAST(list) ((list).items[(list).count - 1])
