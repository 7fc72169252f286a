// The other tests trust this folder, so check it on shaders and programs whose results are known.
#include "files.h"
#include "mesa.h"
#include "process.h"

static void assert_outputs(const MesaOutput *output, const float *expected, int count) {
  for (int i = 0; i < count; i++) assert_true(output->values[i] == expected[i]);
}

static void passes_uniforms_of_each_type(void **state) {
  const char *shader = printed("%s\nin vec2 a; out vec4 v; flat out ivec2 whole;\n"
                               "void main() { v = vec4(m * a, list[1], on); whole = pair * 2; }",
                               (const char *)*state);
  MesaRun run = {shader, 2, .attributes = {{"a", 2, (float[]){1, 0, 0, 1}}},
                 .uniforms = {MESA_UNIFORM("m", 1, 2, 3, 4), MESA_UNIFORM("list", 5, 6),
                              MESA_UNIFORM("on", 1), MESA_UNIFORM("pair", -3, 4)},
                 .outputs = {{.name = "v"}, {.name = "whole"}}};
  mesa_run(&run);
  assert_outputs(&run.outputs[0], (float[]){1, 2, 6, 1, 3, 4, 6, 1}, 8);
  assert_outputs(&run.outputs[1], (float[]){-6, 8, -6, 8}, 4);
}

static void filters_float_textures(void **state) {
  (void)state;
  MesaRun run = {"attribute vec2 a; uniform sampler2D map;\n"
                 "void main() { gl_Position = texture2D(map, a); }",
                 1, .attributes = {{"a", 2, (float[]){0.5F, 0.5F}}},
                 .textures = {{"map", 2, 1, (float[]){-4, 0, 10, 1, 2, 0, 20, 1}}},
                 .outputs = {{.name = "gl_Position"}}};
  mesa_run(&run);
  assert_outputs(&run.outputs[0], (float[]){-1, 0, 15, 1}, 4);
}

static void keeps_what_a_program_prints(void **state) {
  (void)state;
  const char *folder = scratch_folder();
  save_text(path_in(folder, "inner/file"), "kept");
  Outcome outcome =
      run_command((Command){WORDS("sh", "-c", "cat inner/file; cat >&2; exit 7"), folder, "given"});
  assert_status(outcome, 7);
  assert_string_equal(outcome.output, "kept");
  assert_string_equal(outcome.errors, "given");
}

#define PLAIN "uniform mat2 m; uniform float list[2]; uniform bool on; uniform ivec2 pair;"
#define BLOCK "layout(std140) uniform Block { mat2 m; float list[2]; bool on; ivec2 pair; };"

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_prestate(passes_uniforms_of_each_type, "#version 300 es\n" PLAIN),
      cmocka_unit_test_prestate(passes_uniforms_of_each_type, "#version 330 core\n" PLAIN),
      cmocka_unit_test_prestate(passes_uniforms_of_each_type, "#version 450\n" BLOCK),
      cmocka_unit_test(filters_float_textures),
      cmocka_unit_test(keeps_what_a_program_prints),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
