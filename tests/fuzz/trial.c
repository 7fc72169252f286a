#include "trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/text.h"
#include "warpc.h"

// The fuzzer opens no real file.
static WarpcFile read_included(void *user, const char *path, size_t most) {
  (void)user, (void)most;
  const char *text = NULL;
  if (equal(path, "part.glsl"))
    text = "#pragma once\n#define RATE 2.0\nfloat part(float x) { return sin(RATE * x); }\n";
  if (equal(path, "loop.glsl")) text = "#include \"loop.glsl\"\n";
  return (WarpcFile){text, text ? strlen(text) : 0, .identity = path};
}

static uint32_t choose(uint32_t *choices, uint32_t count) {
  uint32_t chosen = *choices % count;
  *choices /= count;
  return chosen;
}

static WarpcFile read_triangle(void *user, const char *path, size_t most) {
  (void)user, (void)most;
  static const char text[] = "v 1 0 0 1 0 0\nv 0 1 0 0 1 0\nv 0 0 1 0 0 1\n"
                             "vt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n";
  return (WarpcFile){text, sizeof text - 1, path};
}

static const char *choose_name(uint32_t *choices, const char *(*name_at)(int)) {
  uint32_t count = 1;
  while (name_at((int)count)) count++;
  return name_at((int)choose(choices, count));
}

static const char *choose_language(uint32_t *choices, const char *target) {
  enum { MOST_LANGUAGES = 32 };
  const char *taken[MOST_LANGUAGES] = {warpc_language_name(0)};
  uint32_t count = 1;
  for (int i = 1; warpc_language_name(i) && count < MOST_LANGUAGES; i++)
    if (warpc_target_has_language(target, warpc_language_name(i)))
      taken[count++] = warpc_language_name(i);
  return taken[choose(choices, count)];
}

static WarpcOptions chosen_options(uint32_t choices) {
  static const char *settings[] = {"amount=0", "amount=time"};
  static const int depths[] = {1, 3, 8, 0};
  static const char *const plain_targets[] = {"vertex", "function", "splice", "godot"};
  WarpcOptions options = warpc_default_options();
  options.validate = warpc_glslang;
  options.verifies = true;
  // The other targets only wrap the text of these four, so they get fewer turns.
  options.target = choose(&choices, 4) ? plain_targets[choose(&choices, COUNT_OF(plain_targets))]
                                       : choose_name(&choices, warpc_target_name);
  options.language = choose_language(&choices, options.target);
  options.depth = depths[choose(&choices, COUNT_OF(depths))];
  options.space = choose(&choices, 3);
  options.normals = choose(&choices, 2) ? WARPC_NORMALS_AS_WRITTEN : choose(&choices, 4);
  options.cites_source = choose(&choices, 4) == 0;
  if (warpc_target_has_fragment(options.target)) options.fragment = choose(&choices, 3);
  if (choose(&choices, 8) == 0)
    options.settings = (WarpcStrings){settings + choose(&choices, 2), 1};
  uint32_t keeping = choose(&choices, 4);
  options.flattens = keeping == 1;
  options.keeps_everything = keeping > 1;
  options.slopes = choose(&choices, 3);
  // The shader target takes few of these, so it gets a good share of the turns with none.
  if (choose(&choices, 3) == 0) {
    options.has_open_target = true;
    options.language = warpc_language_name(0);
    options.space = WARPC_SPACE_AS_WRITTEN;
  }
  options.read_file = read_included;
  if (warpc_target_writes_mesh(options.target)) {
    options.mesh = "triangle.obj";
    options.read_mesh_file = read_triangle;
  }
  return options;
}

static const char *fault_of(const WarpcResult *result) {
  bool has_error = strstr(result->report, "error: ") != NULL;
  for (int i = 0; i < result->diagnostic_count; i++)
    if (strstr(result->diagnostics[i].message, "a bug in warpc") == result->diagnostics[i].message)
      return "the verifier found a fault";
  if (result->status == WARPC_REJECTED) return "glslang rejected the shader of an accepted warp";
  if (result->status == WARPC_TROUBLE) return "the compiler ran out of memory";
  if (result->status == WARPC_ERRORS && !has_error) return "a warp was refused with no error";
  if (result->status == WARPC_DONE && !result->output[0]) return "an accepted warp has no output";
  return strchr(result->report, '\x1B') ? "a diagnostic holds an escape character" : NULL;
}

const char *fault_in(const char *bytes, size_t length, uint32_t choices) {
  WarpcOptions options = chosen_options(choices);
  WarpcResult result = warpc_compile(&options, (WarpcText){"fuzz.warp", bytes, length});
  const char *fault = fault_of(&result);
  if (fault)
    fprintf(stderr,
            "%starget %s, language %s, depth %d, space %d, normals %d, flat %d, kept %d, slopes "
            "%d: %s\n",
            result.report, options.target, options.language, options.depth, options.space,
            options.normals, options.flattens, options.keeps_everything, options.slopes, fault);
  warpc_free(&result);
  return fault;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
  uint32_t choices = 0;
  for (size_t i = length; i > 0 && (i == length || bytes[i - 1] != '\n'); i--)
    choices = (choices ^ bytes[i - 1]) * 2654435761U >> 1;
  if (fault_in((const char *)bytes, length, choices)) abort();
  return 0;
}
