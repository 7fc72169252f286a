// The library, as a program that has only warpc.h sees it.
#include <string.h>

#include "../support/testing.h"
#include "compiled.h"

static const char *complaints(const char *shader, bool is_for_vulkan) {
  WarpcVerdict verdict =
      warpc_glslang((WarpcShader){printed("%s\n", shader), false, is_for_vulkan});
  if (verdict.outcome == WARPC_VALID) return "valid";
  return printed("line %d: %s", verdict.complaints[0].line, verdict.complaints[0].message);
}

static WarpcResult compile_text(const WarpcOptions *options, const char *warp) {
  return warpc_compile(options, (WarpcText){"test.warp", warp, strlen(warp)});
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
                  "line 3: 'gl_x'");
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
  WarpcOptions options = test_options();
  options.template_text = (WarpcText){"own.vert", template, strlen(template)};
  WarpcResult result = warpc_compile(&options, (WarpcText){"test.warp", warp, strlen(warp)});
  assert_int_equal(result.status, WARPC_REJECTED);
  assert_null(result.output);
  assert_contains(result.report, "the fault is in the template 'own.vert'");
  warpc_free(&result);
  options.validate = NULL;
  assert_contains(compiled(options, warp).output, "position.x += ");
}

static void diagnostics_are_data(void **state) {
  (void)state;
  WarpcOptions options = test_options();
  WarpcResult result =
      compile_text(&options, "float a = 1;\n/* \u00e9 */ float a = 2;\noffset.x = a;");
  assert_int_equal(result.status, WARPC_ERRORS);
  assert_int_equal(result.diagnostic_count, 2);
  WarpcDiagnostic error = result.diagnostics[0];
  assert_int_equal(error.severity, WARPC_ERROR);
  assert_string_equal(error.message, "'a' is already declared in this scope");
  assert_string_equal(error.file, "test.warp");
  assert_int_equal(error.line, 2);
  assert_int_equal(error.column, 15);
  assert_string_equal(printed("%.*s", error.mark_length, error.source_line + error.mark_start),
                      "a");
  assert_int_equal(result.diagnostics[1].severity, WARPC_NOTE);
  assert_int_equal(result.diagnostics[1].line, 1);
  warpc_free(&result);
}

static int shaders_seen;

static WarpcVerdict count_and_accept(WarpcShader shader) {
  assert_contains(shader.text, "void main");
  shaders_seen++;
  return (WarpcVerdict){WARPC_VALID};
}

static WarpcVerdict reject(WarpcShader shader) {
  (void)shader;
  return (WarpcVerdict){WARPC_INVALID, 1, {{2, "not today"}}};
}

static void the_validator_is_the_callers(void **state) {
  (void)state;
  WarpcOptions options = test_options();
  options.validate = count_and_accept;
  options.target = "preview";
  compiled(options, "offset.x = position.y;");
  assert_int_equal(shaders_seen, 6);
  options.validate = reject;
  WarpcResult result = compile_text(&options, "offset.x = position.y;");
  assert_int_equal(result.status, WARPC_REJECTED);
  assert_contains(result.report, "line 2 of the output: not today\n    precision highp float;");
  warpc_free(&result);
}

static WarpcFile read_one_file(void *user, const char *path, size_t most) {
  (void)most;
  if (strcmp(path, "part.glsl") != 0) return (WarpcFile){0};
  return (WarpcFile){user, strlen(user), "part"};
}

static void files_come_from_the_caller(void **state) {
  (void)state;
  WarpcOptions options = test_options();
  options.read_file = read_one_file;
  options.user = "const float K = 2.5;";
  WarpcResult result = compile_text(&options, "#include \"part.glsl\"\noffset.x = K;");
  assert_contains(result.output, "2.5");
  assert_int_equal(result.included.count, 1);
  assert_string_equal(result.included.items[0], "part.glsl");
  warpc_free(&result);
}

static void wrong_options_are_trouble(void **state) {
  (void)state;
  static const char *const setting[] = {"amount"};
  static const char *const faults[] = {"no target 'vortex'", "no language 'c99'", "written in wgsl",
                                       "name 'gl_x'", "NAME=VALUE"};
  WarpcOptions options[LENGTH_OF(faults)];
  for (int i = 0; i < LENGTH_OF(faults); i++) options[i] = test_options();
  options[0].target = "vortex";
  options[1].language = "c99";
  options[2].language = "wgsl";
  options[3].name = "gl_x";
  options[4].settings = (WarpcStrings){setting, 1};
  for (int i = 0; i < LENGTH_OF(faults); i++) {
    WarpcResult result = compile_text(&options[i], "offset.x = 1;");
    assert_int_equal(result.status, WARPC_TROUBLE);
    assert_contains(result.report, faults[i]);
    warpc_free(&result);
  }
}

// `stage_names` lists just the stages that there are.
static void every_stage_can_be_dumped(void **state) {
  (void)state;
  const char *stage = "all";
  WarpcOptions options = test_options();
  options.dumps = (WarpcStrings){&stage, 1};
  WarpcResult result = compile_text(&options, "offset.x = sin(position.y);");
  const char *rest = printed("%s", result.dump);
  warpc_free(&result);
  for (int i = 0; (stage = warpc_stage_name(i)); i++) {
    const char *heading = printed("== %s\n", stage);
    assert_contains(rest, heading);
    rest = replaced(rest, heading, "");
  }
  assert_lacks(rest, "== ");
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_broken_shader_is_rejected),
                                     cmocka_unit_test(each_dialect_has_its_own_rules),
                                     cmocka_unit_test(a_broken_template_gets_the_blame),
                                     cmocka_unit_test(diagnostics_are_data),
                                     cmocka_unit_test(the_validator_is_the_callers),
                                     cmocka_unit_test(files_come_from_the_caller),
                                     cmocka_unit_test(wrong_options_are_trouble),
                                     cmocka_unit_test(every_stage_can_be_dumped)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
