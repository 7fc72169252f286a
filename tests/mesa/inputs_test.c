// Every kind of input means in a warp what it means to a driver, under the names that --reflect
// gives.
//
// Each file in meaning/inputs/ is plain GLSL ES 3.00, with functions `vec3 try_NAME(vec3 p)`. The
// value of each uniform and texture is invented from its name in OpenGL.
#include <stdlib.h>
#include <string.h>

#include "../support/files.h"
#include "../support/mesa_inputs.h"
#include "../support/process.h"
#include "host_shader.h"

#define TOLERANCE 1e-4

static int number_in(const char *text) { return (int)strtol(text, NULL, 10); }

static MesaRun inventive_run(const char *shader, const char *output) {
  Mesh mesh = usual_mesh();
  MesaRun run = scene_run(&plain_scene, mesh);
  run.shader = replaced(shader, "set = 0, ", "");
  run.outputs[0].name = output;
  run.invents = true;
  run.instance = 2;
  mesa_add_attribute(&run, (MesaAttribute){"bone", 1, mesa_invent("bone", mesh.count, true)});
  mesa_add_attribute(&run, (MesaAttribute){"tile", 2, mesa_invent("tile", 2 * mesh.count, true)});
  return run;
}

static MesaOutput output_of(const char *shader, const char *output) {
  MesaRun run = inventive_run(shader, output);
  mesa_run(&run);
  return run.outputs[0];
}

static const char *around(const char *text, const char *call) {
  return printed(
      "#version 300 es\n%s\nin vec3 aPosition;\nvoid main() { gl_Position = %s.xyzz; }\n", text,
      call);
}

static void assert_same(const char *shader, const char *output, const MesaOutput *plain) {
  MesaOutput found = output_of(shader, output);
  for (int i = 0; i < usual_mesh().count; i++) {
    Vec3 got = output_at(&found, i), expected = output_at(plain, i);
    if (!(norm(minus(got, expected)) < TOLERANCE * (1 + norm(expected))))
      fail_test("%s\ngives %s, not %s", shader, vector_text(got), vector_text(expected));
  }
}

// Fills each `[]` of the path, with the last one counting fastest.
static const char *element_of(const char *variable, int element) {
  const char *path = value_of(variable, "path");
  const char *lengths = strstr(variable, "\"lengths\": [");
  int inner = number_in(value_of(variable, "length"));
  for (const char *hole; (hole = strstr(path, "[]"));) {
    if (lengths) lengths += strcspn(lengths, "[,") + 1;
    int length = lengths ? number_in(lengths) : inner;
    inner /= length;
    path = printed("%.*s[%d]%s", (int)(hole - path), path, element / inner % length, hole + 2);
  }
  return path;
}

static const char *argument_for(const char *variable) {
  if (!value_of(variable, "path")) return value_of(variable, "name");
  if (!value_of(variable, "length")) return value_of(variable, "path");
  const char *list = element_of(variable, 0);
  for (int i = 1; i < number_in(value_of(variable, "length")); i++)
    list = printed("%s, %s", list, element_of(variable, i));
  return printed("%s[](%s)", value_of(variable, "type"), list);
}

// The function target, called from the file's own declarations.
static const char *calling_shader(const char *text, const char *warp) {
  const char *path = path_in(scratch_folder(), "reflect.json");
  const char *code =
      compiled_warp(warp, printed("-I . -w --slopes none -t function --name w --reflect %s", path));
  const char *arguments = "aPosition";
  for (const char **variable = variables_in(load_text(path), "parameters"); *variable; variable++)
    arguments = printed("%s, %s", arguments, argument_for(*variable));
  return around(printed("%s\n%s", text, code), printed("w_position(%s)", arguments));
}

// OpenGL reads Vulkan's GLSL but for these two names.
static const char *vertex_shader(const char *warp, const char *flags) {
  const char *shader = compiled_warp(warp, printed("-I . -w --slopes none %s", flags));
  return replaced(replaced(shader, "gl_VertexIndex", "gl_VertexID"), "gl_InstanceIndex",
                  "gl_InstanceID");
}

static void means_what_plain_glsl_means(void **state) {
  const char *path = *state, *text = load_text(path);
  const char *builds[] = {"--std 300es", "--std 310es --depth 1", "--std 330 --depth 0",
                          strstr(text, "Not for Vulkan.") ? NULL : "--std 450",
                          strstr(text, "Also for GLSL ES 1.00.") ? "--std 100" : NULL};
  assert_contains(text, "\nvec3 try_");
  for (const char *at = text; (at = strstr(at + 1, "\nvec3 try_"));) {
    const char *function = split_at(at, " (")[1];
    MesaOutput plain = output_of(around(text, printed("%s(aPosition)", function)), "gl_Position");
    const char *warp = printed("#include \"%s\"\nposition = %s(position);\n", path, function);
    for (int i = 0; i < LENGTH_OF(builds); i++)
      if (builds[i]) assert_same(vertex_shader(warp, builds[i]), "vPosition", &plain);
    assert_same(calling_shader(text, warp), "gl_Position", &plain);
  }
}

static void assert_offsets(const char *file, const char *function, const char *std, int least) {
  const char *path = path_in(scratch_folder(), "reflect.json");
  const char *warp = printed("#include \"tests/mesa/meaning/inputs/%s\"\nposition = %s(position);",
                             file, function);
  MesaRun run =
      inventive_run(vertex_shader(warp, printed("--std %s --reflect %s", std, path)), "vPosition");
  mesa_open(&run);
  int count = 0;
  for (const char **variable = variables_in(load_text(path), "uniforms"); *variable; variable++) {
    if (!value_of(*variable, "offset")) continue;
    // OpenGL names a block's instance after the block.
    const char *name = replaced(value_of(*variable, "name"), "shape.", "Shape.");
    assert_int_equal(number_in(value_of(*variable, "offset")), mesa_uniform_offset(name));
    count++;
  }
  mesa_draw(&run);
  mesa_close(&run);
  assert_true(count >= least);
}

static void reflected_offsets_are_the_drivers(void **state) {
  (void)state;
  assert_offsets("blocks.glsl", "try_blocks", "300es", 21);
  assert_offsets("blocks.glsl", "try_blocks", "450", 22);
  assert_offsets("structs.glsl", "try_lookups", "450", 63);
}

static void a_size_names_the_entry_of_its_sampler(void **state) {
  (void)state;
  const char *path = path_in(scratch_folder(), "reflect.json");
  const char *warp = "uniform sampler2D maps[2]; offset = texture(maps[1], position.xy).rgb;";
  compiled_warp(warp, printed("--slopes none --std 100 --reflect %s", path));
  assert_contains(load_text(path), "\"sizeOf\": \"maps[1]\"");
  compiled_warp(warp, printed("--slopes none --std 100 -t function --reflect %s", path));
  assert_contains(load_text(path), "\"sizeOf\": \"maps_1\"");
}

static void flat_and_array_varyings_are_written(void **state) {
  (void)state;
  const char *warp =
      "flat out ivec2 vCell; out vec2 vPair[2];\n"
      "vCell = ivec2(gl_VertexID, -3); vPair[gl_VertexID & 1] = vec2(5, 7); offset.x = 1;";
  MesaRun run = inventive_run(vertex_shader(warp, ""), "vCell");
  run.outputs[1].name = "vPair";
  mesa_run(&run);
  assert_memory_equal(run.outputs[0].values, ((float[]){0, -3, 1, -3}), 4 * sizeof(float));
  assert_memory_equal(run.outputs[1].values, ((float[]){5, 7, 0, 0, 0, 0, 5, 7}),
                      8 * sizeof(float));
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(reflected_offsets_are_the_drivers),
                                     cmocka_unit_test(a_size_names_the_entry_of_its_sampler),
                                     cmocka_unit_test(flat_and_array_varyings_are_written)};
  int failed = cmocka_run_group_tests(tests, NULL, NULL);
  return failed + test_each_file("tests/mesa/meaning/inputs/*.glsl", means_what_plain_glsl_means) !=
         0;
}
