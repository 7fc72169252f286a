// A name's key tells it from the same name in another glslify module. The checker looks names up
// by key, and shows them as they were written. In the warp itself, a name is its own key.
#pragma once
#include <string.h>

#include "support/text.h"

// No name can spell this, and the '_' keeps the library from standing in for it.
static inline const char *private_key(Arena *arena, int module, const char *name) {
  return format(arena, "_%d:%s", module, name);
}

static inline bool is_private_key(const char *key) { return key[0] == '_' && strchr(key, ':'); }

static inline const char *name_in_key(const char *key) {
  return is_private_key(key) ? strchr(key, ':') + 1 : key;
}
