// What warpc writes keeps 32 bits in a host whose default is 16, which Mesa honours.
#include <regex.h>

#include "../support/files.h"
#include "../support/process.h"
#include "judge.h"

#define LIFT "0.1 * cos(6.0 * length(P.xz)) + 0.1 * noise(3.0 * P.xz + 40.0)"

#define HOST_START                                                      \
  "#version 300 es\nprecision mediump float;\nprecision mediump int;\n" \
  "in highp vec3 aPosition;\nin highp vec3 aNormal;\n"                  \
  "out highp vec3 vPosition;\nout highp vec3 vNormal;\n"
#define HOST_END "vPosition = position;\nvNormal = normal;\ngl_Position = vec4(position, 1.0);\n}\n"
#define HOST_MAIN "void main() {\nhighp vec3 position = aPosition, normal = aNormal;\n"

enum { SIDE = 9, VERTICES = SIDE * SIDE };

// Eighths, which 16 bits hold too. The ripple's centre is one of them.
static MesaRun run_on_grid(const char *shader) {
  static float positions[VERTICES][3], normals[VERTICES][3];
  for (int i = 0; i < VERTICES; i++) {
    int row = i / SIDE;
    positions[i][0] = (float)(i % SIDE - 4) / 8;
    positions[i][2] = (float)(row - 4) / 8;
    normals[i][1] = 1;
  }
  MesaRun run = {shader, VERTICES,
                 .attributes = {{"aPosition", 3, positions[0]}, {"aNormal", 3, normals[0]}},
                 .outputs = {{"vPosition"}, {"vNormal"}}};
  mesa_run(&run);
  return run;
}

static void assert_as_in_highp(const char *shader, int first_output, double tolerance) {
  MesaRun found = run_on_grid(shader);
  MesaRun wanted = run_on_grid(replaced(shader, "mediump", "highp"));
  for (int output = first_output; output < 2; output++)
    for (int i = 0; i < VERTICES; i++) {
      Vec3 error =
          minus(output_at(&found.outputs[output], i), output_at(&wanted.outputs[output], i));
      if (!(norm(error) < tolerance))
        fail_test("%s\nvertex %d is off by %g", shader, i, norm(error));
    }
}

static const char *filled(const char *template, const char *flags) {
  const char *path = save_text(path_in(scratch_folder(), "own.vert"), template);
  const char *source = replaced("offset.y = " LIFT ";", "P.", "position.");
  return compiled_warp(source, printed("--name w --template %s %s", path, flags));
}

static void in_a_template(void **state) {
  (void)state;
  const char *template =
      HOST_START "{{declarations}}\n" HOST_MAIN "{{warp}}\n{{normalize normal}}\n" HOST_END;
  assert_as_in_highp(filled(template, ""), 0, 1e-5);
  // Then only the results are rounded.
  assert_as_in_highp(filled(replaced(template, "highp vec3 position", "vec3 position"), ""), 0,
                     2e-3);
}

static void in_functions(void **state) {
  (void)state;
  const char *template =
      HOST_START "{{functions}}\n" HOST_MAIN "w_normal(position, normal);\n" HOST_END;
  assert_as_in_highp(filled(template, "-t function"), 0, 1e-5);
}

static void in_a_splice(void **state) {
  (void)state;
  const char *template =
      HOST_START HOST_MAIN "{{splice}}\nposition += offset;\nnormal = dodx;\n" HOST_END;
  assert_as_in_highp(filled(template, "-t splice"), 0, 1e-5);
}

static void in_a_mended_shader(void **state) {
  (void)state;
  const char *source =
      HOST_START HOST_MAIN "position.y += " LIFT ";\nnormal = surfaceNormal(position);\n" HOST_END;
  assert_as_in_highp(compiled_warp(replaced(source, "P.", "position."), ""), 1, 1e-5);
}

static void every_declaration_says_so(void **state) {
  (void)state;
  const char *source =
      "uniform int count; uniform float weights[3]; out vec2 vSeen;\n"
      "const float table[] = float[](0., 1., 4., 3., 4., 5., 9., 7., 8., 2.);\n"
      "for (int i = 0; i < min(count, 3); i++) vSeen += weights[i] * noise(position * float(i));\n"
      "offset.y = vSeen.x * table[int(position.x)] * noise(2 * position);";
  static const char *const flags[] = {"-t function", "-t function --std 100",
                                      "-t function --std 450", "-t splice", "-t splice --std 100"};
  regex_t declaration;
  assert_int_equal(
      regcomp(&declaration, "(^|[^a-z_])(float|u?int|[iu]?vec.|mat.) [a-zA-Z]", REG_EXTENDED), 0);
  for (int i = 0; i < LENGTH_OF(flags); i++)
    for (const char **line = split_at(compiled_warp(source, flags[i]), "\n"); *line; line++) {
      const char *unqualified = replaced(*line, "highp ", "highp_");
      if (**line != '/' && !regexec(&declaration, unqualified, 0, NULL, 0)) fail_test("%s", *line);
    }
  regfree(&declaration);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(in_a_template),
      cmocka_unit_test(in_functions),
      cmocka_unit_test(in_a_splice),
      cmocka_unit_test(in_a_mended_shader),
      cmocka_unit_test(every_declaration_says_so),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
