// A scratch folder with a few warps in it, for tests of the command line.
#pragma once
#include "../support/files.h"
#include "../support/process.h"
#include "../support/shell.h"

#define WAVE "uniform float amount = 0.5;\noffset.x = amount * sin(2 * position.y + time);\n"
#define OLD_TEXT "the old output\n"

// Sets up a test with a new folder that holds wave.warp; bad.warp, which has an error on line 2;
// unused.warp, which gets a warning; and old.vert. The functions below work in that folder.
int start_project(void **state);

const char *project_path(const char *name);
void put_file(const char *name, const char *text);
char *file_text(const char *name);
// The names in the folder, hidden ones too, one a line.
char *project_listing(void);

// These run a line of sh, in which `warpc` is the compiler.
Outcome typed(const char *line);
// It must exit with 0 and print no message. Returns its output.
char *succeeds(const char *line);
// It must exit with `status`, print only on standard error and say `words`. Returns the message.
char *fails(const char *line, int status, const char *words);
