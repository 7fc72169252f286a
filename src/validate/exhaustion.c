// C cannot catch std::bad_alloc, but `new` calls a handler before it throws, and that can jump.
#include "validate/exhaustion.h"

#include <pthread.h>
#include <setjmp.h>
#include <stddef.h>

typedef void NewHandler(void);

// std::set_new_handler, as the Itanium C++ ABI of GCC and Clang names it.
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
NewHandler *_ZSt15set_new_handlerPFvvE(NewHandler *handler);
#define set_new_handler _ZSt15set_new_handlerPFvvE

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
static bool is_exhausted;
static NewHandler *_Atomic program_handler;
static _Thread_local jmp_buf *escape;

static void on_failed_new(void) {
  if (escape) longjmp(*escape, 1);
  // This is another thread of the program's. Its `new` tries again, and then does as it would have.
  set_new_handler(program_handler);
}

static bool attempt(void (*work)(void *data), void *data) {
  jmp_buf here;
  if (setjmp(here)) {
    escape = NULL;
    return false;
  }
  escape = &here;
  work(data);
  escape = NULL;
  return true;
}

bool run_until_exhausted(void (*work)(void *data), void *data) {
  pthread_mutex_lock(&turn);
  program_handler = set_new_handler(on_failed_new);
  bool is_done = !is_exhausted && attempt(work, data);
  is_exhausted = !is_done;
  set_new_handler(program_handler);
  pthread_mutex_unlock(&turn);
  return is_done;
}
