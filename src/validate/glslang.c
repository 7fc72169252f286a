#include "validate/glslang.h"

#include <glslang/Include/glslang_c_interface.h>
#include <glslang/Public/resource_limits_c.h>
#include <pthread.h>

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

const char *glslang_complaints(Arena *arena, const char *shader, bool is_vertex,
                               bool is_for_vulkan) {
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
  // Without the first call the second sees an empty text, and passes anything.
  bool is_parsed = glslang_shader_preprocess(unit, &input) && glslang_shader_parse(unit, &input);
  const char *complaints = is_parsed ? link_complaints(arena, unit, input.messages)
                                     : format(arena, "%s", glslang_shader_get_info_log(unit));
  glslang_shader_delete(unit);
  return complaints;
}
