// A prepared model's slopes reach the shader, by way of Godot's importer or of the manual's C, and
// give the normals of a bake.
#include <GLES3/gl3.h>
#include <math.h>

#include "../../docs/examples/slopes.c" // NOLINT(bugprone-suspicious-include)
#include "../support/mesa.h"
#include "../support/shell.h"
#include "document.h"

static const char RIBS[] = "offset = normal * 0.1 * sin(PI * uv.x) * uv.y;";
static const char *folder;

static const char *made(const char *warp, const char *flags, const char *name) {
  const char *path = path_in(folder, name);
  Outcome outcome = run_shell(NULL, printed("\"$WARPC\" -e '%s' %s -o '%s'", warp, flags, path));
  assert_status(outcome, 0);
  return path;
}

static const float *floats_in(const char *glb, const char *name) {
  Elements elements = elements_in(glb, 0, name);
  float *values = pool_allocate(sizeof(float) * elements.count * elements.width);
  for (int i = 0; i < elements.count * elements.width; i++) values[i] = (float)elements.values[i];
  return values;
}

// In a prepared file the vertices are in the scene's space, which is what a bake of it then keeps.
static void assert_baked_normals(const char *warp, const char *prepared, const MesaRun *run) {
  const char *baked = made(warp, printed("--mesh '%s' --node-space", prepared), "baked.glb");
  Elements wanted = elements_in(baked, 0, "NORMAL");
  const float *before = floats_in(prepared, "NORMAL");
  double turn = 0;
  for (int i = 0; i < 3 * wanted.count; i++) {
    assert_true(fabs(run->outputs[0].values[i] - wanted.values[i]) < 1e-4);
    turn = fmax(turn, fabs(before[i] - wanted.values[i]));
  }
  assert_true(turn > 0.05);
}

static MesaRun run_on(const char *glb, const char *shader) {
  return (MesaRun){shader,
                   elements_in(glb, 0, "POSITION").count,
                   {{"aPosition", 3, floats_in(glb, "POSITION")},
                    {"aNormal", 3, floats_in(glb, "NORMAL")},
                    {"aTexCoord", 2, floats_in(glb, "TEXCOORD_0")}},
                   .outputs = {{"vNormal"}}};
}

// Godot fills CUSTOMn from the sets 2 + 2n and 3 + 2n, as they are.
static const char *const AS_GODOT =
    "#version 300 es\nin vec3 aPosition, aNormal; in vec2 aTexCoord, t2, t3, t4, t5, t6, t7;\n"
    "out vec3 vNormal; vec3 VERTEX, NORMAL, TANGENT, BINORMAL;\n#define UV aTexCoord\n"
    "#define CUSTOM0 vec4(t2, t3)\n#define CUSTOM1 vec4(t4, t5)\n#define CUSTOM2 vec4(t6, t7)\n";

static void godot_finds_them_in_its_customs(void **state) {
  (void)state;
  // The second has an attribute of its own, which comes before the slopes.
  static const char *const warps[] = {RIBS, "in vec2 sway; offset.x = 0.3 * sway.y * sway.y;"};
  const char *plain = made("vec3(0)", "--mesh tests/meshes/corpus/arm.glb", "plain.gltf");
  shell_output(
      folder,
      printed("jq '.meshes[0].primitives[0].attributes |= (._SWAY = .TEXCOORD_0)' '%s' >sway.gltf",
              plain));
  const char *flags = printed("--mesh '%s/sway.gltf' -t prepare --std godot", folder);
  for (int i = 0; i < LENGTH_OF(warps); i++) {
    const char *glb = made(warps[i], flags, "ready.glb");
    const char *text = load_text(made(warps[i], "--slopes mesh", "a.gdshader"));
    MesaRun run =
        run_on(glb, printed("%s%s\nvoid main() { VERTEX = aPosition; NORMAL = aNormal; vertex();"
                            " vNormal = NORMAL; gl_Position = vec4(VERTEX, 1); }",
                            AS_GODOT, replaced(text, "shader_type spatial;", "")));
    for (int set = 1; set < 8; set++)
      mesa_add_attribute(&run, (MesaAttribute){printed("t%d", set), 2,
                                               floats_in(glb, printed("TEXCOORD_%d", set))});
    mesa_run(&run);
    assert_baked_normals(warps[i], glb, &run);
  }
  Outcome outcome =
      run_shell(NULL, printed("\"$WARPC\" -e 'in float sway; normal * uv.x * sway' %s", flags));
  assert_contains(outcome.errors, "none is left for _SLOPES2");
  outcome = run_shell(folder,
                      printed("\"$WARPC\" -e '%s' --mesh ready.glb -t prepare --std godot", RIBS));
  assert_contains(outcome.errors, "TEXCOORD_2, which the model has already");
}

static void the_example_in_c_feeds_them(void **state) {
  (void)state;
  const char *glb = made(RIBS, "--mesh tests/meshes/corpus/arm.glb -t prepare", "ready.glb");
  MesaRun run = run_on(glb, compiled_warp(RIBS, "--slopes mesh"));
  const float *zeros = pool_allocate(sizeof(float[4]) * run.vertex_count);
  for (int i = 0; i < 3; i++)
    mesa_add_attribute(&run, (MesaAttribute){printed("aSlopes%d", i), 4, zeros});
  mesa_set_uniform(&run, MESA_UNIFORM("uNormalMatrix", 1, 0, 0, 0, 1, 0, 0, 0, 1));
  run.invents = true;
  mesa_open(&run);
  GLint program = 0;
  glGetIntegerv(GL_CURRENT_PROGRAM, &program);
  assert_int_equal(feed_slopes(load_bytes(glb, NULL), 0, 0, program), 3);
  mesa_draw(&run);
  mesa_close(&run);
  assert_baked_normals(RIBS, glb, &run);
}

int main(void) {
  folder = scratch_folder();
  const struct CMUnitTest tests[] = {cmocka_unit_test(godot_finds_them_in_its_customs),
                                     cmocka_unit_test(the_example_in_c_feeds_them)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
