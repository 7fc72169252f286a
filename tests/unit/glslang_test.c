// The glslang stage really reads the shader.
#include <string.h>

#include "../support/testing.h"
#include "compiled.h"
#include "validate/glslang.h"

static const char *complaints(const char *shader, bool is_for_vulkan) {
  Arena *arena = arena_create(NULL);
  const char *said = glslang_complaints(arena, printed("%s\n", shader), true, is_for_vulkan);
  said = printed("%s", said ? said : "valid");
  arena_destroy(arena);
  return said;
}

static void a_broken_shader_is_rejected(void **state) {
  (void)state;
  assert_string_equal(
      complaints("#version 300 es\nvoid main() { gl_Position = vec4(0.0); }", false), "valid");
  assert_contains(complaints("#version 300 es\nvoid main() { gl_Position = vec3(0.0); }", false),
                  "cannot convert");
  assert_contains(complaints("#version 300 es\nvoid main() { float x = 1; }", false),
                  "cannot convert");
  assert_contains(complaints("#version 300 es\n\nfloat gl_x;\nvoid main() {}", false),
                  "0:3: 'gl_x'");
  assert_contains(complaints("#version 300 es\nvoid other() {}", false), "entry point");
}

static void each_dialect_has_its_own_rules(void **state) {
  (void)state;
  assert_contains(complaints("#version 100\nvoid main() { gl_Position = vec4(tanh(1.0)); }", false),
                  "tanh");
  const char *loose = "#version 450\nuniform float x;\nvoid main() { gl_Position = vec4(x); }";
  assert_string_equal(complaints(loose, false), "valid");
  assert_contains(complaints(loose, true), "Vulkan");
}

static void a_broken_template_gets_the_blame(void **state) {
  (void)state;
  const char *template = "{{version}}\nvoid main() {\n  {{warp}}\n}\n",
             *warp = "offset.x = position.y;";
  Options options = default_options();
  options.template = (InputText){"own.vert", template, strlen(template)};
  Result result = compile(&options, (InputText){"test.warp", warp, strlen(warp)});
  assert_int_equal(result.status, STATUS_REJECTED);
  assert_null(result.output);
  assert_contains(result.diagnostics, "the fault is in the template 'own.vert'");
  result_free(&result);
  options.skips_validation = true;
  assert_contains(compiled(options, warp).output, "position.x += ");
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_broken_shader_is_rejected),
                                     cmocka_unit_test(each_dialect_has_its_own_rules),
                                     cmocka_unit_test(a_broken_template_gets_the_blame)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
