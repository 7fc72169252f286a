// What the tests of each way to install share.
#pragma once

// From an empty folder, the program must write what the checkout's warpc does, for every target.
void assert_runs_every_target(const char *program);
