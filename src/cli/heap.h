// A large warp takes tens of megabytes, in warpc and then in glslang, and a fifth of its time goes
// on faulting those in, 4 kB at a time.
#pragma once
#include <stddef.h>

// Asks for the heap in huge pages, and to keep what is freed. It does nothing for a small source,
// under a limit on memory, or where the C library or the kernel has no such thing.
void prepare_heap(size_t source_length);
