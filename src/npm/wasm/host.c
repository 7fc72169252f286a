#include "npm/wasm/host.h"

#include <emscripten.h>
#include <errno.h>

#include "support/text.h"

enum { CODE_SIZE = 16 };

// clang-format off
EM_JS(int, call_module, (const char *name, intptr_t first, intptr_t second, intptr_t third, char *code), {
  return Module.call(name, [first, second, third], code);
})

#define NAMED(code) {#code, code}
static const struct {
  const char *name;
  int number;
} codes[] = {
  NAMED(EACCES), NAMED(EBADF), NAMED(EBUSY), NAMED(EDQUOT), NAMED(EEXIST), NAMED(EFBIG), NAMED(EINTR),
  NAMED(EINVAL), NAMED(EISDIR), NAMED(ELOOP), NAMED(EMFILE), NAMED(ENAMETOOLONG), NAMED(ENOENT),
  NAMED(ENOSPC), NAMED(ENOTDIR), NAMED(ENXIO), NAMED(EPERM), NAMED(EPIPE), NAMED(EROFS), NAMED(EXDEV)};
// clang-format on

int call_host(const char *name, intptr_t first, intptr_t second, intptr_t third) {
  char code[CODE_SIZE] = "";
  int value = call_module(name, first, second, third, code);
  if (!*code) return value;
  errno = EIO;
  for (int i = 0; i < COUNT_OF(codes); i++)
    if (equal(codes[i].name, code)) errno = codes[i].number;
  return -1;
}
