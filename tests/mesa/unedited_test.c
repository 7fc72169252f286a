// Shaders that are mended as they stand, run on Mesa on a sphere that is turned and scaled. The
// reference is the surface that the output itself draws: differences of its gl_Position.
#include <stdlib.h>
#include <string.h>

#include "../support/mesa.h"
#include "../support/process.h"
#include "vectors.h"
#include "warpc.h"

enum { POINTS = 100, STEPS = 5, VERTICES = POINTS * STEPS };
static const double step = 2e-3;

// The camera is at the origin, and the projection only swaps x and y, so gl_Position is in view.
static const Mat3 turned = {{0.9, 0.4, -0.1}, {-0.3, 1.2, 0.25}, {-0.1, -0.2, 0.7}};
static const Mat3 mirrored = {{-0.9, -0.4, 0.1}, {-0.3, 1.2, 0.25}, {-0.1, -0.2, 0.7}};
static const Mat3 view = {{0.8, 0, -0.6}, {0, 1, 0}, {0.6, 0, 0.8}};
static const Mat3 other = {{0, 0.6, 0.8}, {0, -0.8, 0.6}, {1, 0, 0}};

static const char three[] =
    "#version 300 es\nprecision highp float;\n#define varying out\n#define attribute in\n"
    "in vec3 position, normal;\nin vec2 uv;\nin vec4 tangent;\nuniform mat3 normalMatrix;\n"
    "uniform mat4 modelMatrix, viewMatrix, modelViewMatrix, projectionMatrix;\n";

typedef enum { IN_VIEW, IN_WORLD, IN_MODEL } Space;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): this order suits the table
typedef struct {
  const char *name, *shader;
  Space space;        // of vNormal
  const char *macros; // that the engine defines
  const char *flags;
  bool is_mirrored, is_upside_down, has_tangents;
  bool is_refused;  // under those macros
  bool has_hash;    // so that it may draw another surface than the author's text does
  const char *kept; // a varying that must be as it was
} Case;

static Mat3 product(Mat3 a, Mat3 b) {
  return (Mat3){applied(a, b.x), applied(a, b.y), applied(a, b.z)};
}

static MesaUniform matrix(const char *name, Mat3 m, int size) {
  float *values = pool_allocate(sizeof(float[16]));
  const Vec3 columns[] = {m.x, m.y, m.z};
  for (int i = 0; i < 3; i++)
    memcpy(values + size * i, (float[]){columns[i].x, columns[i].y, columns[i].z},
           sizeof(float[3]));
  values[15] = 1;
  return (MesaUniform){name, size * size, values};
}

static Vec3 normal_at(int point) {
  unsigned short seed[3] = {7, (unsigned short)(977 * point), (unsigned short)(131 * point + 5)};
  double z = 1.8 * erand48(seed) - 0.9, turn = 2 * M_PI * erand48(seed);
  return vec3(sqrt(1 - z * z) * cos(turn), sqrt(1 - z * z) * sin(turn), z);
}

static Vec3 tangent_at(int point) { return perpendicular_to(normal_at(point)); }
static Vec3 bitangent_at(int point) { return cross(normal_at(point), tangent_at(point)); }

// Each point, and then its neighbours along the tangent and along the bitangent.
static Vec3 on_sphere(int vertex) {
  int point = vertex / STEPS, place = vertex % STEPS;
  Vec3 along = place > 2 ? bitangent_at(point) : tangent_at(point);
  return unit(plus(normal_at(point), times(place ? (place % 2 ? step : -step) : 0, along)));
}

static Vec3 tangent_of(int vertex) { return tangent_at(vertex / STEPS); }
static Vec3 bitangent_of(int vertex) { return bitangent_at(vertex / STEPS); }
static Vec3 short_tangent_of(int vertex) { return times(0.01, tangent_of(vertex)); }

static MesaAttribute attribute(const char *name, Vec3 (*at)(int), float w) {
  float *values = pool_allocate(sizeof(float[VERTICES][4]));
  for (int i = 0; i < VERTICES; i++)
    memcpy(values + 4 * i, (float[]){at(i).x, at(i).y, at(i).z, w}, sizeof(float[4]));
  return (MesaAttribute){name, 4, values};
}

// On a unit sphere, the normal changes over a step by that step.
static Vec3 rest_of_curvature(int vertex) {
  (void)vertex;
  return vec3(0, 0, 0.01);
}

static MesaRun run(const Case *it, const char *shader) {
  Mat3 model = it->is_mirrored ? mirrored : turned;
  Mat3 both = product(view, model);
  MesaRun mesa = {
      .shader = printed("%s%s\n%s", three, it->macros ? it->macros : "", shader),
      .vertex_count = VERTICES,
      .attributes = {attribute("position", on_sphere, 1), attribute("normal", on_sphere, 0),
                     attribute("tangent", tangent_of, 1), attribute("bitangent", bitangent_of, 0),
                     attribute("aSlopes0", short_tangent_of, 0.01F),
                     attribute("aSlopes1", rest_of_curvature, 0)},
      .uniforms = {matrix("modelMatrix", model, 4), matrix("viewMatrix", view, 4),
                   matrix("modelViewMatrix", both, 4), matrix("other", other, 4),
                   matrix("normalMatrix", inverse_transposed(both), 3),
                   matrix("projectionMatrix", (Mat3){{0, 1, 0}, {1, 0, 0}, {0, 0, 1}}, 4),
                   MESA_UNIFORM("time", 0.7F), MESA_UNIFORM("count", 3)},
      .outputs = {{"gl_Position"},
                  {"vNormal"},
                  {it->has_tangents ? "vTangent" : it->kept},
                  {it->has_tangents ? "vBitangent" : NULL}}};
  mesa_run(&mesa);
  return mesa;
}

static Vec3 output_of(const MesaRun *mesa, int output, int vertex) {
  const float *values = mesa->outputs[output].values + vertex * mesa->outputs[output].components;
  return vec3(values[0], values[1], values[2]);
}

// How the drawn surface changes along the tangent, or along the bitangent.
static Vec3 change_along(const Case *it, const MesaRun *mesa, int point, int direction) {
  int first = STEPS * point + 1 + 2 * direction;
  Vec3 clip = minus(output_of(mesa, 0, first), output_of(mesa, 0, first + 1));
  Vec3 change = vec3(it->is_upside_down ? -clip.y : clip.y, clip.x, clip.z);
  if (it->space != IN_VIEW) change = applied_transposed(view, change);
  return it->space == IN_MODEL ? applied_transposed(inverse_transposed(turned), change) : change;
}

static void assert_near(const char *what, const char *shader, Vec3 found, Vec3 wanted) {
  double degrees = degrees_between(found, wanted);
  if (!(degrees < 0.2))
    fail_test("%s\ngives a %s that is off by %g degrees", shader, what, degrees);
}

static void assert_frame(const Case *it, const MesaRun *mesa) {
  for (int point = 0; point < POINTS; point++) {
    Vec3 tangent = change_along(it, mesa, point, 0);
    Vec3 normal = cross(tangent, change_along(it, mesa, point, 1));
    assert_near("normal", mesa->shader, output_of(mesa, 1, STEPS * point),
                times(it->is_mirrored ? -1 : 1, normal));
    if (!it->has_tangents) continue;
    assert_near("tangent", mesa->shader, output_of(mesa, 2, STEPS * point), tangent);
    Vec3 bitangent = unit(output_of(mesa, 3, STEPS * point));
    assert_true(fabs(dot(bitangent, unit(normal))) < 3e-3);
    assert_true(dot(bitangent, cross(normal, tangent)) > 0);
  }
}

static void assert_same_output(const MesaRun *mended, const MesaRun *own, int output) {
  for (int i = 0; i < VERTICES * own->outputs[output].components; i++)
    if (!(fabsf(mended->outputs[output].values[i] - own->outputs[output].values[i]) < 1e-4))
      fail_test("%s\nhas changed %s", mended->shader, own->outputs[output].name);
}

static void is_mended(void **state) {
  const Case *it = *state;
  const char *text = compiled_warp(it->shader, printed("-Werror %s", it->flags ? it->flags : ""));
  if (it->is_refused) {
    assert_int_equal(warpc_glslang((WarpcShader){printed("%s%s", three, text)}).outcome,
                     WARPC_VALID);
    const char *under_macros = printed("%s%s\n%s", three, it->macros, text);
    assert_int_not_equal(warpc_glslang((WarpcShader){under_macros}).outcome, WARPC_VALID);
    return;
  }
  MesaRun mended = run(it, text);
  assert_frame(it, &mended);
  if (it->has_hash) return;
  MesaRun own =
      run(it, replaced(replaced(it->shader, "surfaceNormal()", "normal"), "surfaceNormal", "vec3"));
  assert_same_output(&mended, &own, 0);
  if (it->kept) assert_same_output(&mended, &own, 2);
}

#define TOP "uniform float time;\nuniform int count;\nuniform mat4 other;\nvarying vec3 vNormal;\n"
#define MAIN(body) "void main() {\n  vec3 p = position;\n" body "\n}\n"
#define WAVE(p) "0.2 * sin(3.0 * " p ".x + time)"
#define MOVE "p.z += " WAVE("p") ";"
#define PASS "vNormal = normalize(normalMatrix * normal);"
#define DRAW "gl_Position = projectionMatrix * modelViewMatrix * vec4(p, 1.0);"
#define IN_THE_WORLD                                   \
  "vec4 w = modelMatrix * vec4(p, 1.0); w.y += " WAVE( \
      "w") ";"                                         \
           "gl_Position = projectionMatrix * viewMatrix * w;"
#define FRAME_TOP TOP "in vec3 bitangent;\nvarying vec3 vTangent, vBitangent;\n"
#define PASS_FRAME                                                                             \
  PASS "vTangent = mat3(modelViewMatrix) * tangent.xyz; vBitangent = mat3(modelViewMatrix) * " \
       "bitangent;"
#define DEFAULT(name, value) "#ifndef " name "\n#define " name " " value "\n#endif\n"
#define UNDER(name, lines) "\n#ifdef " name "\n" lines "\n#endif\n"
#define THREE_SWITCHES UNDER("A", "p.x *= 2.0;") UNDER("B", "p.y += p.x * p.x;") UNDER("C", MOVE)

static const Case cases[] = {
    {"through the normal matrix", TOP MAIN(PASS MOVE DRAW)},
    {"as it is", TOP MAIN("vNormal = normal;" MOVE DRAW), IN_MODEL},
    {"into the world",
     TOP MAIN("vNormal = transpose(inverse(mat3(modelMatrix))) * normal;" MOVE DRAW), IN_WORLD},
    {"of a picture that is upside down", TOP MAIN(PASS MOVE DRAW "gl_Position.y = -gl_Position.y;"),
     .is_upside_down = true},
    {"past a return", TOP MAIN(PASS MOVE DRAW "if (count > 0) return; vNormal = -vNormal;")},
    {"of a move in the world", TOP MAIN(PASS IN_THE_WORLD)},
    {"of a move in the world, mirrored", TOP MAIN(PASS IN_THE_WORLD), .is_mirrored = true},
    {"of a move in view", TOP MAIN(PASS "vec4 v = modelViewMatrix * vec4(p, 1.0); v.y += " WAVE(
                              "v") "; gl_Position = projectionMatrix * v;")},
    {"of a twist in the world",
     TOP MAIN(PASS "vec4 w = modelMatrix * vec4(p, 1.0); float c = cos(w.y), s = sin(w.y); w.xz = "
                   "mat2(c, s, -s, c) * w.xz; gl_Position = projectionMatrix * viewMatrix * w;")},
    {"of a billboard",
     TOP MAIN(
         PASS MOVE
         "gl_Position = projectionMatrix * (modelViewMatrix * vec4(0, 0, 0, 1) + vec4(p, 0));")},
    {"of a matrix that is part of the move",
     TOP MAIN(PASS MOVE "p = (other * vec4(p, 1.0)).xyz;" DRAW)},
    {"through a matrix of the shader's own",
     TOP MAIN("vNormal = normalMatrix * mat3(other) * normal;" MOVE
              "p = (other * vec4(p, 1.0)).xyz;" DRAW)},
    {"through that, before the move",
     TOP MAIN("vNormal = normalMatrix * mat3(other) * normal; p = (other * vec4(p, 1.0)).xyz;" MOVE
                  DRAW)},
    {"that also feeds the move",
     TOP "varying vec3 vPlace;\n" MAIN(
         "vec3 n = normalize(normal); vNormal = normalMatrix * n; p += n * " WAVE(
             "p") "; vPlace = p;" DRAW),
     .flags = "--slopes mesh", .kept = "vPlace"},
    {"and not a height that is made from it",
     TOP "varying float vHeight;\n" MAIN(PASS "vHeight = 0.2 * normal.y; p *= 1.0 + vHeight;" DRAW),
     .flags = "--slopes mesh", .kept = "vHeight"},
    {"and not a point that is pushed along it",
     TOP "varying vec3 vPlace;\n" MAIN(PASS "vPlace = mat3(modelMatrix) * p + mat3(modelMatrix) * "
                                            "normal * 0.1; p += normal * 0.1;" MOVE DRAW),
     .flags = "--slopes mesh", .kept = "vPlace"},
    {"into shading, in a loop",
     TOP MAIN(MOVE DRAW "vec3 n = normalize(normalMatrix * normal); vNormal = vec3(0);"
                        "for (int i = 0; i < count; i++) vNormal += max(n, 0.0) + min(n, 0.0);")},
    {"with its tangents", FRAME_TOP MAIN(PASS_FRAME MOVE DRAW), .has_tangents = true},
    {"with its tangents, in the world", FRAME_TOP MAIN(PASS_FRAME IN_THE_WORLD),
     .has_tangents = true},
    {"by a call with no point", TOP MAIN("vNormal = normalMatrix * surfaceNormal();" IN_THE_WORLD)},
    {"by a call in the world, mirrored", TOP MAIN(IN_THE_WORLD "vNormal = surfaceNormal(w.xyz);"),
     IN_WORLD, .is_mirrored = true},
    {"by a call in two arms",
     TOP "void end(vec3 p) { vNormal = normalMatrix * surfaceNormal(p);" DRAW
         "}\n" MAIN("if (time > 1.0) { end(2.0 * p); return; }" MOVE "end(p);")},
    {"of a hash that warpc folds",
     TOP MAIN(PASS "for (int i = 0; i < 12; i++) p.z += 0.05 * sin(3.0 * p.x + 6.0 * "
                   "fract(sin(float(i) * 12.9898) * 43758.5453));" DRAW),
     .has_hash = true},

    {"under a number inside a switch",
     DEFAULT("AMP", "0.1") TOP MAIN(PASS UNDER("WIND", "p.z += AMP * sin(3.0 * p.x);") DRAW),
     .macros = "#define WIND\n#define AMP 0.3"},
    {"under a number that is compared",
     DEFAULT("MODE", "0") TOP MAIN(PASS "if (MODE == 3)" MOVE DRAW), .macros = "#define MODE 3"},
    {"under two numbers that are zero",
     DEFAULT("A", "0.0") DEFAULT("B", "-0.0") TOP MAIN(PASS "p.z += A * sin(B * p.x);" DRAW),
     .macros = "#define A 0.3\n#define B -2.0"},
    {"under another number than -D gave", TOP MAIN(PASS "p.z += AMP * sin(p.x);" DRAW),
     .macros = "#define AMP 0.5", .flags = "-D AMP=0.1"},
    {"under two switches together",
     TOP MAIN(PASS "float k = 0.0;" UNDER("A", "k = 1.0;") UNDER("B", "p.z += k * " WAVE("p") ";")
                  DRAW),
     .macros = "#define A\n#define B"},
    {"under three", TOP MAIN(PASS THREE_SWITCHES DRAW), .macros = "#define A\n#define C"},
    {"under a switch in a function that is called",
     TOP "void push(inout vec3 q) {" UNDER("A", "q.z += " WAVE("q") ";") "}\n" MAIN(
         PASS "push(p);" DRAW),
     .macros = "#define A"},
    {"under a switch that calls a function",
     TOP "vec3 by;\nvoid push() { by.z = " WAVE("position") "; }\n" MAIN(
         PASS "by = vec3(0);" UNDER("A", "push();") "p += by;" DRAW),
     .macros = "#define A"},
    {"under a switch that returns",
     TOP MAIN(PASS MOVE DRAW UNDER("A", "return;") "p.y += p.x * p.x;" DRAW),
     .macros = "#define A"},
    {"under a switch that defines a macro",
     UNDER("A", "#define PUSH p.z += 0.2 * sin(p.x);\n#else\n#define PUSH")
         TOP MAIN(PASS "PUSH\n" DRAW),
     .macros = "#define A"},
    {"under a switch that passes it on",
     TOP MAIN(UNDER("A", PASS "\n#else\nvNormal = -normal;") MOVE DRAW), .macros = "#define A"},
    {"under any number of switches that do not matter",
     TOP "varying vec3 vTint;\n" MAIN(PASS THREE_SWITCHES "p.z += p.y * p.y; vTint = p;" UNDER(
         "D", "vTint.x = 1.0;") UNDER("E", "vTint *= 2.0;") DRAW),
     .macros = "#define B\n#define D\n#define E", .kept = "vTint"},
    {"or refused under a fourth switch",
     TOP MAIN(PASS THREE_SWITCHES UNDER("D", "p.x += p.y * p.y;") DRAW), .macros = "#define D",
     .is_refused = true},
    {"or refused under another bound",
     DEFAULT("N", "2") TOP MAIN(PASS "for (int i = 0; i < N; i++)" MOVE DRAW),
     .macros = "#define N 3", .is_refused = true},
    {"or refused under another exponent",
     DEFAULT("E", "2.0") TOP MAIN(PASS "p.z += pow(p.x, E);" DRAW), .macros = "#define E 4.0",
     .is_refused = true},
    {"or refused under a value that an #if compares",
     DEFAULT("M", "0") TOP MAIN(PASS "\n#if M > 1\n" MOVE "\n#endif\n" DRAW),
     .macros = "#define M 2", .is_refused = true},
    {"or refused under a value behind another macro",
     DEFAULT("M",
             "0") "#define HIGH (M > 1)\n" TOP MAIN(PASS "\n#if HIGH\n" MOVE "\n#endif\n" DRAW),
     .macros = "#define M 2", .is_refused = true},
    {"or refused under another text than -D gave", TOP MAIN(PASS "p += WAY * sin(p.x);" DRAW),
     .macros = "#define WAY vec3(1.0)", .flags = "-D WAY=vec3(0.1)", .is_refused = true},
    {"or refused under a switch that names what is not there",
     TOP MAIN(PASS UNDER("A", "p *= gain;") DRAW), .macros = "#define A\nuniform float gain;",
     .is_refused = true}};

// The line that warpc offers, at the end of `main`, must give the normal in the varying's own
// space.
static const Case own_normals[] = {
    {"a line for none", TOP MAIN(MOVE DRAW)},
    {"a line for one that is turned",
     TOP MAIN("mat2 m = mat2(cos(p.y), sin(p.y), -sin(p.y), cos(p.y)); vec3 n = normal; n.xz = m * "
              "n.xz; p.xz = m * p.xz; vNormal = normalMatrix * n;" DRAW)},
    {"a line for one that is swizzled",
     TOP MAIN("p = p.yzx; vNormal = normalMatrix * normal.yzx;" MOVE DRAW)},
    {"a line for one that is turned by constants",
     TOP MAIN("mat3 m = mat3(0.8, 0.6, 0, -0.6, 0.8, 0, 0, 0, 1); p = m * p; vNormal = "
              "normalize(normalMatrix * m * normal);" MOVE DRAW)},
    {"a line for one that is tilted",
     TOP MAIN("vNormal = normal - vec3(0.6 * cos(3.0 * p.x + time), 0, 0);" MOVE DRAW), IN_MODEL},
    {"a line for differences in the world",
     TOP "vec3 at(vec3 w) { return w + vec3(0, " WAVE("w") ", 0); }\n" MAIN(
         "vec3 w = (modelMatrix * vec4(p, 1.0)).xyz;"
         "vNormal = cross(at(w + vec3(0, 0, 0.1)) - at(w), at(w + vec3(0.1, 0, 0)) - at(w)); "
         "gl_Position = projectionMatrix * viewMatrix * vec4(at(w), 1.0);"),
     IN_WORLD}};

static void is_given_a_line(void **state) {
  Case it = *(const Case *)*state;
  Outcome outcome = run_warpc((Command){WORDS("-"), .input = it.shader});
  assert_status(outcome, 1);
  const char *line = strstr(outcome.errors, "    vNormal = ");
  assert_non_null(line);
  it.shader =
      printed("%.*s%s\n}\n", (int)strlen(it.shader) - 2, it.shader, split_at(line, "\n")[0]);
  is_mended(&(void *){&it});
}

// What Godot does around `vertex`, in the world.
static const char godot_host[] =
    "in vec4 aSlopes0, aSlopes1;\nout vec3 vNormal, vTangent, vBitangent;\n"
    "vec3 VERTEX, NORMAL, TANGENT, BINORMAL;\n"
    "#define MODEL_MATRIX modelMatrix\n#define CUSTOM0 aSlopes0\n#define CUSTOM1 aSlopes1\n%s\n"
    "void main() {\n  VERTEX = mat3(modelMatrix) * position;\n"
    "  NORMAL = transpose(inverse(mat3(modelMatrix))) * normal;\n"
    "  TANGENT = mat3(modelMatrix) * tangent.xyz;\n"
    "  BINORMAL = mat3(modelMatrix) * cross(normal, tangent.xyz);\n  vertex();\n"
    "  vNormal = NORMAL;\n  vTangent = TANGENT;\n  vBitangent = BINORMAL;\n"
    "  gl_Position = projectionMatrix * viewMatrix * vec4(VERTEX, 1.0);\n}\n";

static void godots_whole_frame_turns_in_the_world(void **state) {
  (void)state;
  const char *top = "shader_type spatial;\nrender_mode world_vertex_coords;";
  const char *shader =
      printed("%s\nvoid vertex() { VERTEX += 0.2 * NORMAL * sin(3.0 * VERTEX.x); }", top);
  const char *text = compiled_warp(shader, "-Werror --slopes mesh");
  Case it = {.space = IN_WORLD, .has_tangents = true};
  MesaRun mended = run(&it, printed(godot_host, replaced(text, top, "")));
  MesaRun own = run(&it, printed(godot_host, replaced(shader, top, "")));
  assert_frame(&it, &mended);
  assert_same_output(&mended, &own, 0);
}

// The shader takes the vertex into view itself, and the tangents with it.
static void godots_whole_frame_turns_in_view(void **state) {
  (void)state;
  const char *top = "shader_type spatial;\nrender_mode skip_vertex_transform;";
  const char *shader = printed(
      "%s\nvoid vertex() { VERTEX = (MODELVIEW_MATRIX * vec4(VERTEX, 1.0)).xyz; VERTEX.y += " WAVE(
          "VERTEX") ";"
                    "TANGENT = mat3(MODELVIEW_MATRIX) * TANGENT; BINORMAL = mat3(MODELVIEW_MATRIX) "
                    "* BINORMAL; }",
      top);
  const char *text = replaced(compiled_warp(replaced(shader, "time", "0.7"), "-Werror"), top, "");
  const char *host =
      "out vec3 vNormal, vTangent, vBitangent;\nvec3 VERTEX, NORMAL, TANGENT, BINORMAL;\n"
      "#define MODELVIEW_MATRIX modelViewMatrix\n%s\n"
      "void main() {\n  VERTEX = position;\n  NORMAL = normal;\n  TANGENT = tangent.xyz;\n"
      "  BINORMAL = cross(normal, TANGENT);\n  vertex();\n"
      "  vNormal = NORMAL;\n  vTangent = TANGENT;\n  vBitangent = BINORMAL;\n"
      "  gl_Position = projectionMatrix * vec4(VERTEX, 1.0);\n}\n";
  Case it = {.has_tangents = true};
  MesaRun mended = run(&it, replaced(host, "%s", text));
  assert_frame(&it, &mended);
}

int main(void) {
  struct CMUnitTest tests[LENGTH_OF(cases) + LENGTH_OF(own_normals) + 2], *next = tests;
  for (int i = 0; i < LENGTH_OF(cases); i++)
    *next++ = (struct CMUnitTest){cases[i].name, is_mended, .initial_state = (void *)&cases[i]};
  for (int i = 0; i < LENGTH_OF(own_normals); i++)
    *next++ = (struct CMUnitTest){own_normals[i].name, is_given_a_line,
                                  .initial_state = (void *)&own_normals[i]};
  *next++ = (struct CMUnitTest)cmocka_unit_test(godots_whole_frame_turns_in_view);
  *next = (struct CMUnitTest)cmocka_unit_test(godots_whole_frame_turns_in_the_world);
  return cmocka_run_group_tests(tests, NULL, NULL);
}
