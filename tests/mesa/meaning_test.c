// GLSL means in a warp what it means to a driver.
//
// Each file in meaning/ is plain GLSL ES 3.00. Each of its functions `vec3 try_NAME(vec3 p)` is run
// by Mesa as it stands, and again after warpc has compiled it: on the vertex, and on a constant,
// which warpc works out itself.
#include <string.h>

#include "../support/files.h"
#include "judge.h"

#define TOLERANCE 2e-5
#define FOLDED_TOLERANCE 5e-4 // Mesa's asin and acos are coarser than the C library's

#define CONSTANT "vec3(0.3125, -0.71875, 0.5625)"

static MesaOutput run_plain(const char *text, const char *function, const char *argument,
                            Mesh mesh) {
  MesaRun run = scene_run(&plain_scene, mesh);
  run.shader = printed("#version 300 es\n%s\nin vec3 aPosition;\n"
                       "void main() { gl_Position = %s(%s).xyzz; }\n",
                       text, function, argument);
  run.outputs[0].name = "gl_Position";
  mesa_run(&run);
  return run.outputs[0];
}

static void require_near(const Warped *warped, int i, const char *what, Vec3 got, Vec3 expected,
                         double tolerance) {
  if (!(norm(minus(got, expected)) < tolerance * (1 + norm(expected))))
    fail_at_vertex(warped, i, what, got, expected);
}

static void compare(const char *path, const char *function, const Build *build, Mesh mesh,
                    const MesaOutput *plain, Vec3 folded) {
  const char *source = printed("#include \"%s\"\nout vec3 vFolded;\nvFolded = %s(%s);\n"
                               "position = %s(position);\n",
                               path, function, CONSTANT, function);
  Warped warped = run_warp(source, build, mesh);
  for (int i = 0; i < mesh.count; i++)
    require_near(&warped, i, "position", warped.after[i].position, output_at(plain, i), TOLERANCE);
  require_near(&warped, 0, "constant", output_at(&warped.varying, 0), folded, FOLDED_TOLERANCE);
}

static void means_what_plain_glsl_means(void **state) {
  const Build builds[] = {
      {VERTEX, ES_300, .flags = "-I .", .scene = &plain_scene, .varying = "vFolded"},
      {POSITION_FUNCTION, ES_100, .flags = "-I . --depth 0", .varying = "vFolded"},
      {NORMAL_FUNCTION, ES_310, .keeps_everything = true, .flags = "-I .", .varying = "vFolded"},
  };
  const Build later_builds[] = {
      builds[0],
      {POSITION_FUNCTION, DESKTOP_330, .flags = "-I . --depth 0", .varying = "vFolded"},
      builds[2],
  };
  const char *path = *state, *text = load_text(path);
  const Build *chosen = strstr(text, "// Not for GLSL ES 1.00.") ? later_builds : builds;
  Mesh mesh = usual_mesh();
  assert_contains(text, "\nvec3 try_");
  for (const char *at = text; (at = strstr(at + 1, "\nvec3 try_"));) {
    const char *function = split_at(at, " (")[1];
    MesaOutput plain = run_plain(text, function, "aPosition", mesh),
               constant = run_plain(text, function, CONSTANT, mesh);
    for (int i = 0; i < LENGTH_OF(builds); i++)
      compare(path, function, &chosen[i], mesh, &plain, output_at(&constant, 0));
  }
}

int main(void) {
  return test_each_file("tests/mesa/meaning/*.glsl", means_what_plain_glsl_means) != 0;
}
