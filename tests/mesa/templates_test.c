// Shaders made from a user's template put vertices and normals where the warp says.
#include "../support/files.h"
#include "../support/process.h"
#include "judge.h"

#define WAVE "offset.x = sin(2 * position.y + time) / 4;"

FORMULA(wave, vec3(x + sin(2 * y + TIME) / 4, y, z))

// raylib's inputs and outputs, as those of the scene.
static const char *with_the_scenes_names(const char *shader) {
  static const char *const changes[][2] = {
      {"uniform mat4 matNormal;", "uniform mat3 uNormalMatrix;"},
      {"uniform mat4 mvp;", "uniform mat4 matProjection, uModelViewMatrix;"},
      {"mvp", "matProjection * uModelViewMatrix"},
      {"matNormal", "mat4(uNormalMatrix)"},
      {"matModel", "uModelMatrix"},
      {"matView", "uViewMatrix"},
      {"matProjection", "uProjectionMatrix"},
      {"vertexPosition", "aPosition"},
      {"vertexNormal", "aNormal"},
      {"vertexTexCoord", "aTexCoord"},
      {"vertexColor", "aVertexColor"},
      {"fragPosition", "vPosition"},
      {"fragNormal", "vNormal"},
  };
  for (int i = 0; i < LENGTH_OF(changes); i++)
    shader = replaced(shader, changes[i][0], changes[i][1]);
  return shader;
}

FORMULA(wave_of_inputs,
        plus(wave(sample),
             times(sample.vertex->uv.x *sample.vertex->color.y *skewed_scene.model.shift.z *sin(z),
                   sample.vertex->normal)))

static void the_manuals_example_works_in_each_space(void **state) {
  (void)state;
  const char *source =
      WAVE "offset += uv.x * color.g * modelMatrix[3].z * sin(position.z) * normal;";
  // It writes world space, which is the view's here.
  const Scene scene = {skewed_scene.model, plain_scene.view};
  Build build = {.flags = "--template docs/examples/raylib.vert --slopes none",
                 .scene = &scene,
                 .edit = with_the_scenes_names};
  const Dialect dialects[] = {ES_100, DESKTOP_330};
  for (int i = 0; i < 2 * LENGTH_OF(dialects); i++) {
    build.dialect = dialects[i / 2];
    build.in_world = i % 2 == 1;
    assert_warp(source, &build, usual_mesh(), (Reference){.formula = wave_of_inputs}, 0.95);
  }
}

static const char *template_flag(const char *text) {
  return printed("--template %s", save_text(path_in(scratch_folder(), "own.txt"), text));
}

static void the_step_of_differences_is_a_uniform(void **state) {
  (void)state;
  Build build = {.flags = template_flag("{{vertex_shader differences}}"),
                 .uniforms = {MESA_UNIFORM("uDifferenceStep", 0.125F)}};
  Warped by_uniform = run_warp(WAVE, &build, usual_mesh());
  Warped by_flag = run_warp(WAVE, &(Build){.flags = "--normals differences:0.125"}, usual_mesh());
  Warped exact = run_warp(WAVE, &(Build){.normals = EXACT}, usual_mesh());
  double worst = 0;
  for (int i = 0; i < exact.before.count; i++) {
    Vec3 got = by_uniform.after[i].normal, expected = by_flag.after[i].normal;
    if (!(norm(minus(got, expected)) < 1e-4))
      fail_at_vertex(&by_uniform, i, "normal", got, expected);
    worst = fmax(worst, norm(minus(got, exact.after[i].normal)));
  }
  // So long a step must show.
  assert_true(worst > 0.01);
}

static void normalize_gives_unit_length_or_zero(void **state) {
  (void)state;
  const char *template = "{{version}}\nin vec3 aPosition;\nvoid main() {\nvec3 way = aPosition;\n"
                         "{{normalize way}}\ngl_Position = way.xyzz;\n}\n";
  MesaRun run = {compiled_warp(WAVE, template_flag(template)), .vertex_count = 2,
                 .attributes = {{"aPosition", 3, (float[]){3, 0, -4, 0, 0, 0}}},
                 .outputs = {{"gl_Position"}}};
  mesa_run(&run);
  assert_true(norm(minus(output_at(&run.outputs[0], 0), vec3(0.6, 0, -0.8))) < 1e-6);
  assert_true(norm(output_at(&run.outputs[0], 1)) == 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_manuals_example_works_in_each_space),
      cmocka_unit_test(the_step_of_differences_is_a_uniform),
      cmocka_unit_test(normalize_gives_unit_length_or_zero),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
