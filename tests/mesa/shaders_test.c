// Whole vertex shaders: taken as warps, and handed back as themselves.
#include <math.h>
#include <string.h>

#include "../support/files.h"
#include "../support/process.h"
#include "judge.h"

FORMULA(rippled, vec3(x, y + 0.2 * sin(3 * x) * cos(2 * z), z))

#define RIPPLE(p) "0.2 * sin(3.0 * " p ".x) * cos(2.0 * " p ".z)"
#define MOVED "vec3 p = position; p.y += " RIPPLE("p") ";"

// Each gives `rippled`, in the model's space.
static const char *const model_shaders[] = {
    "void main() { " MOVED " gl_Position = projectionMatrix * modelViewMatrix * vec4(p, 1.0); }",
    "void main() { " MOVED " mat4 all = projectionMatrix * (viewMatrix * modelMatrix); gl_Position "
    "= all * vec4(p, 1.0); }",
    "vec4 project(vec3 p) { return projectionMatrix * (modelViewMatrix * vec4(2.0 * p, 2.0)); }\n"
    "void main() { " MOVED " if (p.x > 0.0) { gl_Position = project(p); return; }\n"
    "  gl_Position = projectionMatrix * modelViewMatrix * vec4(p, 1.0); }",
    "#include <common>\n#include <fog_pars_vertex>\nvoid main() {\n#include <begin_vertex>\n"
    "  transformed.y += " RIPPLE(
        "transformed") ";\n#include <project_vertex>\n#include <fog_vertex>\n}",
    // The move is added in the world, and in the view.
    "void main() { vec4 w = modelMatrix * vec4(position, 1.0); w += modelMatrix[1] * " RIPPLE(
        "position") ";\n"
                    "  gl_Position = projectionMatrix * viewMatrix * w; }",
    "void main() { vec4 v = modelViewMatrix * vec4(position, 1.0);\n"
    "  v.xyz += mat3(modelViewMatrix) * vec3(0.0, " RIPPLE(
        "position") ", 0.0); gl_Position = projectionMatrix * v; }",
    "#version 120\nvoid main() { vec4 p = gl_Vertex; p.y += " RIPPLE(
        "p") "; gl_TexCoord[0] = gl_MultiTexCoord0;\n"
             "  gl_Position = gl_ModelViewProjectionMatrix * p; }",
    "#version 450\nlayout(location = 0) in vec3 in_pos;\nlayout(binding = 0) uniform Ubo { mat4 "
    "model, view, proj; } ubo;\n"
    "out gl_PerVertex { vec4 gl_Position; };\nconst vec2 rates[] = {{3.0, 0.0}, {0.0, 2.0},};\n"
    "void main() { vec3 p = in_pos; p.y += 0.2 * sin(rates[0].x * p.x) * cos(rates[1].y * p.z);\n"
    "  gl_Position = ubo.proj * ubo.view * ubo.model * vec4(p, 1); }",
    "#pragma bind(corner, position)\n#pragma bind(all, transpose(projectionMatrix * viewMatrix * "
    "modelMatrix))\n"
    "attribute vec4 corner; uniform mat4 all;\nvoid main() { gl_Position = (corner + "
    "vec4(0, " RIPPLE("corner") ", 0, 0)) * all; }",
    "attribute vec3 position;\n#include<instancesDeclaration>\nuniform mat4 viewProjection;\n"
    "void main() {\n#include<instancesVertex>\n" MOVED
    " gl_Position = viewProjection * finalWorld * vec4(p, 1.0); }",
    "void main() { csm_Position.y += " RIPPLE("csm_Position") "; }",
    "shader_type spatial;\nrender_mode unshaded, cull_back;\nvarying flat int id;\n"
    "void fragment() { ALBEDO = vec3(1); }\nvoid vertex() { id = 1; VERTEX.y += " RIPPLE(
        "VERTEX") "; }"};

static void has_the_move_in_model_space(void **state) {
  assert_warp(*state, &(Build){VERTEX, .flags = "-Werror"}, usual_mesh(), (Reference){rippled},
              0.95);
}

static const char *const world_shaders[] = {
    "void main() { vec4 w = modelMatrix * vec4(position, 1.0); w.y += " RIPPLE(
        "w") "; gl_Position = projectionMatrix * viewMatrix * w; }",
    "shader_type spatial;\nrender_mode world_vertex_coords;\nvoid vertex() { VERTEX.y += " RIPPLE(
        "VERTEX") "; }"};

static void has_the_move_in_world_space(void **state) {
  assert_warp(*state, &(Build){VERTEX, .in_world = true, .knows_space = true}, usual_mesh(),
              (Reference){rippled}, 0.95);
}

// It has the vertex target's names, so that the same judge can run it.
static const char *with_main(const char *version, const char *top, const char *body) {
  bool is_old = strcmp(version, "#version 300 es") < 0;
  return printed("%s\n%s vec3 aPosition, aNormal;\n%s vec3 vPosition, vNormal;\n"
                 "uniform mat4 uModelViewMatrix, uProjectionMatrix;\n%s\n"
                 "void main() {\n  vec3 p = aPosition;\n  %s\n"
                 "  vPosition = (uModelViewMatrix * vec4(p, 1.0)).xyz;\n  vNormal = "
                 "surfaceNormal(vPosition);\n"
                 "  gl_Position = uProjectionMatrix * vec4(vPosition, 1.0);\n}\n",
                 version, is_old ? "attribute" : "in", is_old ? "varying" : "out", top, body);
}

static const char *mended(const char *shader, const char *flags) {
  return compiled_warp(shader, printed("-Werror %s", flags));
}

static void assert_mended(const char *text, Formula *formula) {
  assert_warp(text, &(Build){VERTEX, .is_plain_glsl = true, .scene = &plain_scene}, usual_mesh(),
              (Reference){formula}, 0.95);
}

static void comes_back_in_each_dialect(void **state) {
  (void)state;
  static const char *const versions[] = {"", "#version 100", "#version 300 es",
                                         "#version 330 core"};
  for (int i = 0; i < LENGTH_OF(versions); i++) {
    const char *shader = with_main(
        versions[i], "// Kept.",
        "for (int i = 0; i < 200; i++) p.y += 0.005 * " RIPPLE("p") " * (1.0 + p.y - p.y);");
    const char *text = mended(shader, "");
    assert_contains(text, replaced(strstr(shader, "// Kept.\nvoid main"), "main", "warp_main"));
    assert_mended(text, rippled);
  }
}

FORMULA(downhill, vec3(x + 0.1 * cos(x) * z, y, z + 0.1 * sin(x)))

static void gradient_and_the_library_come_along(void **state) {
  (void)state;
  const char *top = "vec3 pull(vec3 p) { return gradient(sin(p.x) * p.z); }";
  assert_mended(
      mended(
          with_main("", top,
                    "p += remap(0.5, 0.0, 1.0, 0.0, 0.2) * pull(p) + 0.0 * detach(noise(p * PI));"),
          ""),
      downhill);
}

// What the engine defines is not known when warpc runs.
static void follows_a_macro_of_the_engine(void **state) {
  (void)state;
  const char *text =
      mended(with_main("", "", "\n#ifdef RIPPLE\np.y += " RIPPLE("p") ";\n#endif"), "");
  assert_mended(printed("#define RIPPLE\n%s", text), rippled);
}

static void imports_are_put_in(void **state) {
  (void)state;
  const char *folder = scratch_folder();
  save_text(path_in(folder, "along.glsl"),
            "float wave(float x) { return sin(3.0 * x); }\n#pragma glslify: export(wave)\n");
  save_text(path_in(folder, "across.glsl"),
            "float wave(float x) { return cos(2.0 * x); }\n#pragma glslify: export(wave)\n");
  save_text(path_in(folder, "size.glsl"), "#pragma once\nconst float size = 0.2;");
  const char *top =
      "#include \"size.glsl\"\n#include \"size.glsl\"\n#pragma glslify: along = require(./along)\n"
      "#pragma glslify: across = require(./across)";
  save_text(path_in(folder, "sea.vert"),
            with_main("", top, "p.y += size * along(p.x) * across(p.z);"));
  Outcome outcome = WARPC_IN(folder, "sea.vert");
  assert_status(outcome, 0);
  assert_mended(outcome.output, rippled);
}

static const char host_main[] =
    "void main() {\n  VERTEX = aPosition;\n  NORMAL = aNormal;\n  entry();\n  vPosition = "
    "(uModelViewMatrix * vec4(VERTEX, 1.0)).xyz;\n"
    "  vNormal = normalize(uNormalMatrix * NORMAL);\n  gl_Position = uProjectionMatrix * "
    "vec4(vPosition, 1.0);\n}\n";

static const char *hosted(const char *macros, const char *text) {
  return printed(
      "#version 300 es\nin vec3 aPosition, aNormal;\nout vec3 vPosition, vNormal;\nvec3 VERTEX, "
      "NORMAL, TANGENT, BINORMAL;\n"
      "uniform mat4 uModelViewMatrix, uProjectionMatrix;\nuniform mat3 uNormalMatrix;\n%s\n%s\n%s",
      macros, text, host_main);
}

static void an_engines_own_normal_is_set(void **state) {
  (void)state;
  const char *godot =
      mended("shader_type spatial;\nvoid vertex() {\n\tVERTEX.y += " RIPPLE("VERTEX") ";\n}\n", "");
  assert_mended(hosted("#define vertex entry", replaced(godot, "shader_type spatial;", "")),
                rippled);
  const char *custom = mended("void main() { csm_Position.y += " RIPPLE("position") "; }", "");
  const char *macros = "#define csm_Position VERTEX\n#define csm_Normal NORMAL\n#define position "
                       "aPosition\n#define normal aNormal";
  assert_mended(hosted(macros, replaced(custom, "void main", "void entry")), rippled);
}

static void a_warp_can_call_surface_normal(void **state) {
  (void)state;
  const char *source =
      "out vec3 vOwn; position.y += " RIPPLE("position") "; vOwn = surfaceNormal(position);";
  Warped warped = run_warp(source, &(Build){VERTEX, .varying = "vOwn"}, usual_mesh());
  for (int i = 0; i < warped.before.count; i++)
    if (!(norm(minus(output_at(&warped.varying, i), warped.after[i].normal)) < 1e-4))
      fail_at_vertex(&warped, i, "normal", output_at(&warped.varying, i), warped.after[i].normal);
}

int main(void) {
  const struct CMUnitTest fixed[] = {cmocka_unit_test(comes_back_in_each_dialect),
                                     cmocka_unit_test(gradient_and_the_library_come_along),
                                     cmocka_unit_test(follows_a_macro_of_the_engine),
                                     cmocka_unit_test(imports_are_put_in),
                                     cmocka_unit_test(an_engines_own_normal_is_set),
                                     cmocka_unit_test(a_warp_can_call_surface_normal)};
  struct CMUnitTest tests[LENGTH_OF(model_shaders) + LENGTH_OF(world_shaders)], *next = tests;
  for (int i = 0; i < LENGTH_OF(model_shaders); i++)
    *next++ = (struct CMUnitTest){model_shaders[i], has_the_move_in_model_space,
                                  .initial_state = (void *)model_shaders[i]};
  for (int i = 0; i < LENGTH_OF(world_shaders); i++)
    *next++ = (struct CMUnitTest){world_shaders[i], has_the_move_in_world_space,
                                  .initial_state = (void *)world_shaders[i]};
  return cmocka_run_group_tests(fixed, NULL, NULL) + cmocka_run_group_tests(tests, NULL, NULL) != 0;
}
