#include "cli/thread.h"

#include <stdlib.h>
#include <sys/resource.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "warpc.h"

// A sanitizer's frames are several times as large.
#ifdef WARPC_SANITIZE
enum { STACK_SIZE = 8 * WARPC_STACK_SIZE };
#else
enum { STACK_SIZE = WARPC_STACK_SIZE };
#endif

static rlim_t limit_on(int resource) {
  struct rlimit limit;
  return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : 0;
}

bool is_memory_limited(void) { return limit_on(RLIMIT_AS) != RLIM_INFINITY; }

bool start_thread(pthread_t *thread, Work *work, void *data) {
#ifdef __GLIBC__
  // A heap of the thread's own would take 64 MB of the limit.
  if (is_memory_limited()) mallopt(M_ARENA_MAX, 1);
#endif
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  bool is_started = pthread_attr_setstacksize(&attributes, STACK_SIZE) == 0 &&
                    pthread_create(thread, &attributes, work, data) == 0;
  pthread_attr_destroy(&attributes);
  return is_started;
}

static bool has_memory_for_stack(void) {
  void *volatile trial = malloc(2 * (size_t)STACK_SIZE);
  bool has_memory = trial != NULL;
  free(trial);
  return has_memory;
}

bool run_on_large_stack(Work *work, void *data) {
  // The main stack grows as it is used, which is a crash if memory has run out by then.
  if (limit_on(RLIMIT_STACK) < STACK_SIZE || is_memory_limited()) {
    pthread_t thread;
    if (start_thread(&thread, work, data)) return pthread_join(thread, NULL) == 0;
    // If it is only threads that are short, as under `ulimit -u`, this stack has to do.
    if (!has_memory_for_stack()) return false;
  }
  work(data);
  return true;
}
