// Tells an open preview what --watch has done. A page that is opened as a file cannot fetch
// another, but it can run a script: so each build leaves its news in PAGE.watch.js, which the page
// polls. src/workbench/preview/watch.js is the other end.
#pragma once
#include "cli/output.h"

bool has_live_page(const Command *command);
// Adds the polling script to the page, and gives the file of news that goes with it.
OutputFile make_page_live(const Command *command, OutputFile *page);
// After a build that failed. With no page yet, it also writes one that only shows the errors.
void show_errors_in_page(const Command *command);
