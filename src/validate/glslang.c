#include "validate/glslang.h"

#include <glslang/Include/glslang_c_interface.h>
#include <glslang/Public/resource_limits_c.h>
#include <string.h>

// glslang keeps its tables of built-ins for the whole process.
static void start_glslang(void) { glslang_initialize_process(); }

static const char *link_complaints(Arena *arena, glslang_shader_t *shader, int messages) {
  glslang_program_t *program = glslang_program_create();
  glslang_program_add_shader(program, shader);
  const char *complaints = glslang_program_link(program, messages)
                               ? NULL
                               : format(arena, "%s", glslang_program_get_info_log(program));
  glslang_program_delete(program);
  return complaints;
}

// The preamble, which may be null, comes before the shader.
static const char *parse_and_link(Arena *arena, const char *preamble, const char *shader,
                                  bool is_vertex, bool is_for_vulkan) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, start_glslang);
  glslang_input_t input = {
      .language = GLSLANG_SOURCE_GLSL,
      .stage = is_vertex ? GLSLANG_STAGE_VERTEX : GLSLANG_STAGE_FRAGMENT,
      .client = is_for_vulkan ? GLSLANG_CLIENT_VULKAN : GLSLANG_CLIENT_NONE,
      .client_version = GLSLANG_TARGET_VULKAN_1_0,
      .target_language = is_for_vulkan ? GLSLANG_TARGET_SPV : GLSLANG_TARGET_NONE,
      .target_language_version = is_for_vulkan ? GLSLANG_TARGET_SPV_1_0 : 0,
      .code = shader,
      .default_version = 100,
      .default_profile = GLSLANG_NO_PROFILE,
      .messages = is_for_vulkan ? GLSLANG_MSG_SPV_RULES_BIT | GLSLANG_MSG_VULKAN_RULES_BIT
                                : GLSLANG_MSG_DEFAULT_BIT,
      .resource = glslang_default_resource()};
  glslang_shader_t *unit = glslang_shader_create(&input);
  // Without this call the parse sees an empty text, and passes anything.
  bool is_parsed = glslang_shader_preprocess(unit, &input);
  if (preamble) glslang_shader_set_preamble(unit, preamble);
  is_parsed = is_parsed && glslang_shader_parse(unit, &input);
  const char *complaints = is_parsed ? link_complaints(arena, unit, input.messages)
                                     : format(arena, "%s", glslang_shader_get_info_log(unit));
  glslang_shader_delete(unit);
  return complaints;
}

// glslang's C interface reads a shader twice, and a preamble only once. So code with no directives
// is tried as the preamble of its own #version line, which saves a fifth of the time. It links only
// if `main` was read; and if it fails, the usual way gives messages with the right lines.
const char *glslang_complaints(Arena *arena, const char *shader, bool is_vertex,
                               bool is_for_vulkan) {
  const char *code = starts_with(shader, "#version") ? strchr(shader, '\n') : NULL;
  if (code && !strchr(code, '#') && ends_with(code, "}\n")) {
    const char *version = arena_string(arena, shader, code + 1 - shader);
    if (!parse_and_link(arena, code, version, is_vertex, is_for_vulkan)) return NULL;
  }
  return parse_and_link(arena, NULL, shader, is_vertex, is_for_vulkan);
}

static void *validate_nothing(void *data) {
  const GlslangStart *start = data;
  Arena *arena = arena_create(NULL);
  glslang_complaints(arena, format(arena, "%s\nvoid main() {}\n", start->preamble), true,
                     start->is_for_vulkan);
  arena_destroy(arena);
  return NULL;
}

void glslang_start_early(GlslangStart *start, const char *preamble, bool is_for_vulkan) {
  *start = (GlslangStart){.preamble = preamble, .is_for_vulkan = is_for_vulkan};
  start->is_running = pthread_create(&start->thread, NULL, validate_nothing, start) == 0;
}

void glslang_await(GlslangStart *start) {
  if (start->is_running) pthread_join(start->thread, NULL);
  start->is_running = false;
}
