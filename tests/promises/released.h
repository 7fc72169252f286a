// What users of release 1.0 have: the warps, templates and scripts in v1/.
//
// Those files hold what that release did, and are never edited to make a test pass. To add to them,
// write the commands, and let a build of commit c214266 fill in the results:
//
//     RECORD_WITH=/path/to/its/warpc make test-promises
#pragma once
#include "../support/testing.h"

#define RELEASED "tests/promises/v1"

// Makes `warpc` name the compiler under test, or the one to record with.
void choose_compiler(void);
bool is_recording(void);
// A new scratch folder with the warps and templates in it.
const char *released_project(void);
// The rest of `line` if it starts with `prefix`, or null.
const char *after_prefix(const char *line, const char *prefix);
