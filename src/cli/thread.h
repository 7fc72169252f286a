// Threads with the stack that the library needs, whatever `ulimit -s` says.
#pragma once
#include <pthread.h>
#include <stdbool.h>

typedef void *Work(void *data);

bool start_thread(pthread_t *thread, Work *work, void *data);
// Does the work on such a stack, the main one if it will do. Gives false if memory ran out.
bool run_on_large_stack(Work *work, void *data);
// As by `ulimit -v`.
bool is_memory_limited(void);
