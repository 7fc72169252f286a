// Work on all cores.
#pragma once

enum { MOST_THREADS = 64 };

// How many threads are worth starting.
int core_count(void);
// Calls `work` with each number below `count`, at once, and waits for them all. It must not
// allocate from an arena or report anything. Where no thread can be had, the calls take turns.
void run_in_parallel(int count, void (*work)(void *data, int number), void *data);
