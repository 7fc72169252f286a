// For tests that type commands as a user would.
#pragma once
#include "testing.h"

#define TARGET_NAMES "vertex function splice three tsl p5 babylon preview godot"

// What a script prints on standard output. It must exit with 0.
char *shell_output(const char *folder, const char *script);

// From now on `warpc` names the compiler under test, and `make` starts afresh rather than as a
// child of the make that runs the tests.
void put_warpc_on_path(void);
