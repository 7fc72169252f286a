#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for
                        // madvise
#include "cli/heap.h"

#include <stdint.h>
#include <stdlib.h>

#include "cli/thread.h"

#if defined(__GLIBC__) && defined(__linux__) && !defined(WARPC_SANITIZE)
#include <malloc.h>
#include <sys/mman.h>

enum { LARGE_SOURCE = 32 << 10, HUGE_PAGE = 2 << 20, HEAP_SIZE = 128 << 20 };

// Only the pages that are touched take memory.
void prepare_heap(size_t source_length) {
  if (source_length < LARGE_SOURCE || is_memory_limited()) return;
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, 2 * HEAP_SIZE);
  char *block = malloc(HEAP_SIZE);
  if (!block) return;
  madvise(block + HUGE_PAGE - (uintptr_t)block % HUGE_PAGE, HEAP_SIZE - HUGE_PAGE, MADV_HUGEPAGE);
  free(block);
}
#else
void prepare_heap(size_t source_length) { (void)source_length; }
#endif
