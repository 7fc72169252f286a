#include "compiled.h"

#include <string.h>

#include "../support/testing.h"

WarpcOptions test_options(void) {
  WarpcOptions options = warpc_default_options();
  options.validate = warpc_glslang;
  options.verifies = true;
  return options;
}

Compiled compiled(WarpcOptions options, const char *warp) {
  WarpcResult result = warpc_compile(&options, (WarpcText){"test.warp", warp, strlen(warp)});
  Compiled kept = {result.output ? printed("%s", result.output) : NULL, result.operations};
  const char *diagnostics = printed("%s", result.report);
  warpc_free(&result);
  if (!kept.output) fail_test("%s", diagnostics);
  return kept;
}
