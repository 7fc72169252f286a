#include "compiled.h"

#include <string.h>

#include "../support/testing.h"

Compiled compiled(Options options, const char *warp) {
  Result result = compile(&options, (InputText){"test.warp", warp, strlen(warp)});
  Compiled kept = {result.output ? printed("%s", result.output) : NULL, result.operations};
  const char *diagnostics = printed("%s", result.diagnostics);
  result_free(&result);
  if (!kept.output) fail_test("%s", diagnostics);
  return kept;
}
