// The reference compiler for GLSL, as a WarpcValidator.
#include <glslang/Include/glslang_c_interface.h>
#include <glslang/Public/resource_limits_c.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/text.h"
#include "validate/exhaustion.h"
#include "warpc.h"

// glslang keeps its tables of built-ins for the whole process.
static void start_glslang(void) { glslang_initialize_process(); }

// glslang writes "ERROR: 0:LINE: message", and ends with lines that only count the errors.
static WarpcVerdict rejection(const char *log) {
  WarpcVerdict verdict = {WARPC_INVALID};
  while ((log = strstr(log, "ERROR: ")) && verdict.complaint_count < WARPC_MOST_COMPLAINTS) {
    log += strlen("ERROR: ");
    int line = 0;
    if (starts_with(log, "0:")) {
      char *after;
      line = (int)strtol(log + 2, &after, 10);
      log = after + strspn(after, ": ");
    }
    char *message = verdict.complaints[verdict.complaint_count].message;
    snprintf(message, WARPC_LONGEST_COMPLAINT, "%.*s", (int)strcspn(log, "\n"), log);
    if (strstr(message, "compilation terminated") || strstr(message, "No code generated")) continue;
    verdict.complaints[verdict.complaint_count++].line = line;
  }
  return verdict;
}

static int messages_for(WarpcShader shader) {
  if (!shader.is_for_vulkan) return GLSLANG_MSG_DEFAULT_BIT;
  return GLSLANG_MSG_SPV_RULES_BIT | GLSLANG_MSG_VULKAN_RULES_BIT;
}

// The second may be null.
static WarpcVerdict link_stages(glslang_shader_t *const units[2], int messages) {
  WarpcVerdict verdict = {WARPC_VALID};
  glslang_program_t *program = glslang_program_create();
  for (int i = 0; i < 2 && units[i]; i++) glslang_program_add_shader(program, units[i]);
  if (!glslang_program_link(program, messages))
    verdict = rejection(glslang_program_get_info_log(program));
  glslang_program_delete(program);
  return verdict;
}

// The preamble, which may be null, comes before the shader. A fault goes into the verdict.
static glslang_shader_t *parse(const char *preamble, WarpcShader shader, WarpcVerdict *verdict) {
  glslang_input_t input = {.language = GLSLANG_SOURCE_GLSL,
                           .stage =
                               shader.is_fragment ? GLSLANG_STAGE_FRAGMENT : GLSLANG_STAGE_VERTEX,
                           .client = GLSLANG_CLIENT_NONE,
                           .client_version = GLSLANG_TARGET_VULKAN_1_0,
                           .target_language = GLSLANG_TARGET_NONE,
                           .code = shader.text,
                           .default_version = 100,
                           .default_profile = GLSLANG_NO_PROFILE,
                           .messages = messages_for(shader),
                           .resource = glslang_default_resource()};
  if (shader.is_for_vulkan) {
    input.client = GLSLANG_CLIENT_VULKAN;
    input.target_language = GLSLANG_TARGET_SPV;
    input.target_language_version = GLSLANG_TARGET_SPV_1_0;
  }
  glslang_shader_t *unit = glslang_shader_create(&input);
  // Without this call the parse sees an empty text, and passes anything.
  bool is_parsed = glslang_shader_preprocess(unit, &input);
  if (preamble) glslang_shader_set_preamble(unit, preamble);
  is_parsed = is_parsed && glslang_shader_parse(unit, &input);
  if (!is_parsed) *verdict = rejection(glslang_shader_get_info_log(unit));
  return unit;
}

static WarpcVerdict parse_and_link(const char *preamble, WarpcShader shader) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, start_glslang);
  WarpcVerdict verdict = {WARPC_VALID};
  glslang_shader_t *units[2] = {parse(preamble, shader, &verdict)};
  if (shader.fragment && verdict.outcome == WARPC_VALID)
    units[1] = parse(NULL, (WarpcShader){shader.fragment, true, shader.is_for_vulkan}, &verdict);
  if (verdict.outcome == WARPC_VALID) verdict = link_stages(units, messages_for(shader));
  for (int i = 0; i < 2 && units[i]; i++) glslang_shader_delete(units[i]);
  return verdict;
}

// glslang's C interface reads a shader twice, and a preamble only once. So code with no directives
// is tried as the preamble of its own #version line, which saves a fifth of the time. It links only
// if `main` was read; and if it fails, the usual way gives messages with the right lines.
static bool is_valid_as_preamble(WarpcShader shader) {
  char version[32];
  const char *code = strchr(shader.text, '\n');
  if (!starts_with(shader.text, "#version") || !code) return false;
  int length = (int)(code + 1 - shader.text);
  if (length >= (int)sizeof version || strchr(code, '#') || !ends_with(code, "}\n")) return false;
  snprintf(version, sizeof version, "%.*s", length, shader.text);
  shader.text = version;
  return parse_and_link(code, shader).outcome == WARPC_VALID;
}

typedef struct {
  WarpcShader shader;
  WarpcVerdict verdict;
} Trial;

static void judge(void *data) {
  Trial *trial = data;
  if (!is_valid_as_preamble(trial->shader)) trial->verdict = parse_and_link(NULL, trial->shader);
}

WarpcVerdict warpc_glslang(WarpcShader shader) {
  Trial trial = {shader, {WARPC_VALID}};
  if (!run_until_exhausted(judge, &trial)) return (WarpcVerdict){WARPC_VALIDATOR_OUT_OF_MEMORY};
  return trial.verdict;
}
