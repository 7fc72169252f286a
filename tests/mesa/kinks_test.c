// Smooth functions that are made of kinks, on vertices that lie exactly on those kinks; and meshes
// that end at the bound of a clamp.
#include "judge.h"

// Each is a function of x that has the slope 1 at x = 0. `amount` is 0.625, and `count` is 2.
static const char *const straight_at_zero[] = {
    "clamp(x, -1, 0) + clamp(x, 0, 1)",
    "mix(mix(0, 1, clamp(x + 1, 0, 1)), 2, clamp(x, 0, 1))",
    "0.3 * clamp((x + 0.3) / 0.3, 0, 1) + 0.7 * clamp(x / 0.7, 0, 1)",
    "amount * clamp((x + amount) / amount, 0, 1) + amount * clamp(x / amount, 0, 1)",
    "clamp(x, 0, 1) - clamp(-x, 0, 1)",
    "clamp(x, -amount, zero) + clamp(x, zero, amount)",
    "max(x, 0) + min(x, 0)",
    "max(x, 0) - max(-x, 0)",
    "max(x, zero) - max(-x, zero)",
    "max(x * amount, 0) / amount + min(x, 0)",
    "max(sin(x), 0) - max(-x, 0)",
    "2 * max(x, 0) - abs(x)",
    "abs(x) + 2 * min(x, 0)",
    "sign(x) * abs(x)",
    "sign(-x) * -abs(x)",
    "sign(x) * pow(abs(x), 1.0)",
    "sign(x) * pow(abs(x), amount + 0.375)",
    "sign(x) * min(abs(x), 1)",
    "sign(x) * (1 - exp(-abs(x)))",
    "sign(x) * log(1 + abs(x))",
    "sign(x) * abs(x) / (1 + abs(x))",
    "sign(x) * (2 + x) * abs(x) / 2",
    "sign(amount * x) * abs(x)",
    "sign(sin(x)) * abs(sin(x))",
    "(2 * step(0, x) - 1) * abs(x)",
    "step(0, x) * x + step(x, 0) * x",
    "step(0, x) * max(x, 0) + (1 - step(0, x)) * min(x, 0)",
    "mix(min(x, 0), max(x, 0), step(x, 0) * 0 + step(0, x))",
    "pow(max(x, 0), amount + 0.375) - pow(max(-x, 0), amount + 0.375)",
    "x > 0 ? x : x < 0 ? x : 0",
    "x > 0 ? abs(x) : -abs(x)",
    "x <= 0 ? min(x, 0) : max(x, 0)",
    "x > 0 ? sin(x) * x / x : x < 0 ? x * x / x : x",
    "floor(x) + clamp(fract(x), 0, 1)",
    "ramps(x)",
    "ramps(x + 1) - 1"};

// What x stands for. Each is zero on a plane of the mesh, and has the gradient given beside it.
static const struct {
  const char *text;
  Vec3 gradient;
} arguments[] = {{"position.x", {1, 0, 0}},
                 {"0.5 - position.z", {0, 0, -1}},
                 {"position.x - position.z", {1, 0, -1}}};

static const char prelude[] =
    "uniform float amount;\nuniform int count;\nout vec3 vSlope;\nfloat zero = amount - 0.625;\n"
    "float ramps(float x) {\n"
    "  float sum = 0;\n"
    "  for (int i = -2; i < min(count, 4); i++) sum += clamp(x - float(i), 0, 1);\n"
    "  return sum;\n"
    "}\n";

static const Build builds[] = {
    {VERTEX, ES_300, .flags = "-w", .scene = &plain_scene, .varying = "vSlope"},
    {TANGENT_FUNCTION, ES_100, .flags = "-w --depth 1", .varying = "vSlope"}};

// Of the normal, and of `gradient`, at each vertex where the height is `gradient` times the vertex.
static void assert_slope(const Warped *warped, int i, Vec3 gradient) {
  Mat3 jacobian = {{1, gradient.x / 2, 0}, {0, 1 + gradient.y / 2, 0}, {0, gradient.z / 2, 1}};
  Vec3 expected = carried_area(jacobian, warped->before.vertices[i].normal);
  if (!(degrees_between(warped->after[i].normal, expected) < 0.01))
    fail_at_vertex(warped, i, "normal", warped->after[i].normal, unit(expected));
  if (!(norm(minus(output_at(&warped->varying, i), gradient)) < 1e-4))
    fail_at_vertex(warped, i, "gradient", output_at(&warped->varying, i), gradient);
}

static Warped raised(const char *x, const char *height, const Build *build, Mesh mesh) {
  return run_warp(printed("%sfloat x = %s, height = %s;\noffset.y = height / 2;\n"
                          "vSlope = gradient(height);\n",
                          prelude, x, height),
                  build, mesh);
}

static void is_smooth_on_the_grid(void **state) {
  for (int k = 0; k < LENGTH_OF(arguments); k++) {
    Warped warped = raised(arguments[k].text, *state, &builds[k % 2], box_mesh(5, 0, 1));
    int judged = 0;
    for (int i = 0; i < warped.before.count; i++) {
      Vec3 p = warped.before.vertices[i].position;
      if ((k == 0 ? p.x : k == 1 ? 0.5 - p.z : p.x - p.z) != 0) continue;
      assert_slope(&warped, i, arguments[k].gradient);
      judged++;
    }
    assert_int_equal(judged, 25);
  }
}

// Meshes are made with sines and cosines, which leave such crumbs in place of zero.
static void a_vertex_may_miss_the_kink_by_a_crumb(void **state) {
  (void)state;
  Vertex vertices[] = {{{6e-17, 0, 0}, {0, 1, 0}, {1, 0, 0}},
                       {{-4e-8, 0, 0}, {0, 1, 0}, {1, 0, 0}},
                       {{3e-8, 0, 0}, {0, 1, 0}, {1, 0, 0}}};
  for (int k = 0; k < 4; k++) {
    Warped warped = raised("position.x", straight_at_zero[k], &builds[0], (Mesh){vertices, 3, 1});
    for (int i = 0; i < LENGTH_OF(vertices); i++) assert_slope(&warped, i, vec3(1, 0, 0));
  }
}

// The mesh runs from -1 to 1, and each of these is a straight line on it.
static void a_mesh_may_end_at_a_clamp(void **state) {
  (void)state;
  static const char *const heights[] = {"clamp(x, -1, 1)",
                                        "2 * clamp(0.5 * x + 0.5, 0, 1)",
                                        "clamp(x, -1, 0) + clamp(x, 0, 1)",
                                        "clamp(x, -1, zero) + clamp(x, zero, 1)",
                                        "(clamp(x, -1, 1) - clamp(-x, -1, 1)) / 2",
                                        "(clamp(x, -1, 1) + clamp(x, zero - 1, zero + 1)) / 2",
                                        "clamp(x, -1, 1) + max(x - 2 - zero, 0)",
                                        "clamp(x, -1, 1) + clamp(position.z, -1, 1) - position.z",
                                        "pow(clamp(x + 1.5, 0, 2.5), 1 + zero)",
                                        "-pow(2.5 - clamp(x + 1, 0, 2.5), 1 + zero)",
                                        "pow(clamp(x + 1, 0, 2), 1 + zero)"};
  for (int k = 0; k < LENGTH_OF(heights); k++) {
    Warped warped = raised("position.x", heights[k], &builds[k % 2], box_mesh(5, 0, 1));
    for (int i = 0; i < warped.before.count; i++) assert_slope(&warped, i, vec3(1, 0, 0));
  }
}

int main(void) {
  struct CMUnitTest tests[LENGTH_OF(straight_at_zero) + 2] = {
      cmocka_unit_test(a_vertex_may_miss_the_kink_by_a_crumb),
      cmocka_unit_test(a_mesh_may_end_at_a_clamp)};
  for (int i = 0; i < LENGTH_OF(straight_at_zero); i++)
    tests[i + 2] = (struct CMUnitTest){straight_at_zero[i], is_smooth_on_the_grid,
                                       .initial_state = (void *)straight_at_zero[i]};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
