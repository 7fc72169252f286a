#include "trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "compile.h"

// The fuzzer opens no real file.
static FileContents read_included(Arena *arena, const char *path, size_t most) {
  (void)arena, (void)most;
  const char *text = NULL;
  if (equal(path, "part.glsl"))
    text = "#pragma once\n#define RATE 2.0\nfloat part(float x) { return sin(RATE * x); }\n";
  if (equal(path, "loop.glsl")) text = "#include \"loop.glsl\"\n";
  return (FileContents){text, text ? strlen(text) : 0, .identity = path};
}

static uint32_t choose(uint32_t *choices, uint32_t count) {
  uint32_t chosen = *choices % count;
  *choices /= count;
  return chosen;
}

static Options chosen_options(uint32_t choices) {
  static const char *settings[] = {"amount=0", "amount=time"};
  static const int depths[] = {1, 3, 8, 0};
  Options options = default_options();
  // The other targets only wrap the text of these three, so they get fewer turns.
  options.target =
      choose(&choices, 4) ? choose(&choices, TARGET_SPLICE + 1) : choose(&choices, TARGET_COUNT);
  options.dialect = choose(&choices, DIALECT_WGSL + 1);
  if (!target_has_dialect(options.target, options.dialect)) options.dialect = DIALECT_300ES;
  options.depth = depths[choose(&choices, COUNT_OF(depths))];
  options.space = choose(&choices, 3);
  options.normals = choose(&choices, 2) ? NORMALS_EXACT : choose(&choices, 3);
  options.cites_source = choose(&choices, 4) == 0;
  if (options.target == TARGET_VERTEX) options.fragment = choose(&choices, 3);
  if (choose(&choices, 8) == 0) options.settings = (Strings){settings + choose(&choices, 2), 1};
  options.includes.read_file = read_included;
  return options;
}

static const char *fault_of(const Result *result) {
  bool has_error = strstr(result->diagnostics, "error: ") != NULL;
  if (result->status == STATUS_REJECTED) return "glslang rejected the shader of an accepted warp";
  if (result->status == STATUS_TROUBLE) return "the compiler ran out of memory";
  if (result->status == STATUS_ERRORS && !has_error) return "a warp was refused with no error";
  if (result->status == STATUS_DONE && !result->output[0]) return "an accepted warp has no output";
  return strchr(result->diagnostics, '\x1B') ? "a diagnostic holds an escape character" : NULL;
}

const char *fault_in(const char *bytes, size_t length, uint32_t choices) {
  Options options = chosen_options(choices);
  Result result = compile(&options, (InputText){"fuzz.warp", bytes, length});
  const char *fault = fault_of(&result);
  if (fault)
    fprintf(stderr, "%starget %s, dialect %d, depth %d, space %d, normals %d: %s\n",
            result.diagnostics, target_name(options.target), options.dialect, options.depth,
            options.space, options.normals, fault);
  result_free(&result);
  return fault;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
  uint32_t choices = 0;
  for (size_t i = length; i > 0 && (i == length || bytes[i - 1] != '\n'); i--)
    choices = (choices ^ bytes[i - 1]) * 2654435761U >> 1;
  if (fault_in((const char *)bytes, length, choices)) abort();
  return 0;
}
