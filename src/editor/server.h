// A language server. It runs as two halves that share nothing, and each gets all that the editor
// sends. One answers, and the other compiles and gives the diagnostics, so that a slow warp holds
// up no answer.
#pragma once
#include "support/arena.h"
#include "warpc.h"

enum { NOTHING_YET = -1 };

typedef struct {
  bool compiles;
  // Gives the count of bytes, 0 at the end, or NOTHING_YET if it must not wait.
  int (*receive)(char *to, int most, bool waits);
  // One whole message, which the other half's must not come between.
  void (*send)(const char *bytes, size_t length);
  WarpcFile (*read_file)(Arena *arena, const char *path, size_t most);
} Connection;

// It needs the stack that warpc_compile does. Gives the exit code that the protocol asks for.
int serve(const Connection *connection, const WarpcOptions *options);
