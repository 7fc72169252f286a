#include "mesh/numbering.h"

static int *slot_of(const Numbering *numbering, Triple key) {
  for (uint32_t at = hash_three(key.a, key.b, key.c);; at++) {
    int *slot = &numbering->slots[at & numbering->mask];
    if (!*slot) return slot;
    const Triple *seen = &numbering->keys.items[*slot - 1];
    if (seen->a == key.a && seen->b == key.b && seen->c == key.c) return slot;
  }
}

static void make_room(Numbering *numbering, int count) {
  numbering->mask = mask_for(count);
  numbering->slots = NEW_ARRAY(numbering->arena, int, numbering->mask + 1);
  RESERVE(numbering->arena, numbering->keys, (int)(numbering->mask / 2 + 1));
  for (int i = 0; i < numbering->keys.count; i++)
    *slot_of(numbering, numbering->keys.items[i]) = i + 1;
}

Numbering numbering_in(Arena *arena, int expected) {
  Numbering numbering = {arena};
  make_room(&numbering, expected);
  return numbering;
}

int number_of(Numbering *numbering, Triple key) {
  if ((uint32_t)numbering->keys.count > numbering->mask / 2)
    make_room(numbering, 2 * numbering->keys.count);
  int *slot = slot_of(numbering, key);
  if (!*slot) {
    PUSH(numbering->arena, numbering->keys, key);
    *slot = numbering->keys.count;
  }
  return *slot - 1;
}
