// Replays the fuzzer's starting corpus, with several choices of options for each file.
#include <unistd.h>

#include "../support/files.h"
#include "trial.h"

enum { TRIES = 8 };

static void has_no_fault(void **state) {
  enum { HANG_SECONDS = 300 };
  alarm(HANG_SECONDS); // an endless loop ends the program, and so fails
  size_t length = 0;
  const char *bytes = load_bytes(*state, &length);
  for (uint32_t i = 1; i <= TRIES; i++) {
    const char *fault = fault_in(bytes, length, (i + (uint32_t)length) * 2654435761U >> 1);
    if (fault) fail_test("%s: %s", (const char *)*state, fault);
  }
}

int main(void) { return test_each_file("tests/fuzz/corpus/*", has_no_fault) != 0; }
