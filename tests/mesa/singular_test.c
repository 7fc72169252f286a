// The promises about the normal, at the points where a value is finite and its slope is not.
// The mesh has vertices exactly at 0, 0.5 and 1 on each axis.
#include "judge.h"

// Shares of the mesh at which the formula must be steady. With ALL, it states what the normal is at
// the singular points too; with MOST, there the normal need only be unit or zero.
#define ALL 1.0
#define MOST 0.55

static const Vec3 direction = {0.25, 0.125, -0.0625};

// Where a cone has its tip, and so slope zero.
#define ON_AXIS (held.x == 0 && held.z == 0)
#define AT_ORIGIN (norm(held) == 0)

// clang-format off
#define HEIGHTS(X) \
  X(length_of_two, ALL, "length(p.xz)", ON_AXIS ? 0 : hypot(x, z)) \
  X(length_of_three, ALL, "length(p)", AT_ORIGIN ? 0 : hypot(hypot(x, y), z)) \
  X(length_of_one, ALL, "length(p.x)", held.x == 0 ? 0 : fabs(x)) \
  X(distance, ALL, "distance(p.xz, vec2(0.5, -1))", held.x == 0.5 && held.z == -1 ? 0 : hypot(x - 0.5, z + 1)) \
  X(root_of_squares, ALL, "sqrt(p.x * p.x + p.z * p.z)", ON_AXIS ? 0 : hypot(x, z)) \
  X(root_of_dot, ALL, "sqrt(4 * dot(p.xz, p.xz))", ON_AXIS ? 0 : 2 * hypot(x, z)) \
  X(root_of_powers, ALL, "sqrt(pow(p.x, 2) + pow(p.z, 2))", ON_AXIS ? 0 : hypot(x, z)) \
  X(half_power_of_dot, ALL, "pow(dot(p.xz, p.xz), 0.5)", ON_AXIS ? 0 : hypot(x, z)) \
  X(ripple, ALL, "cos(4 * length(p.xz)) + p.x", cos(4 * hypot(x, z)) + x) \
  X(cubed_length, ALL, "pow(length(p), 3) + length(p) * p.y", pow(hypot(hypot(x, y), z), 3) + hypot(hypot(x, y), z) * y) \
  X(length_of_length, ALL, "length(vec2(length(p.xz), p.y))", AT_ORIGIN ? 0 : hypot(hypot(x, y), z)) \
  X(inside_a_box, MOST, "length(max(abs(p) - 0.75, 0))", norm(vec3(fmax(fabs(x) - 0.75, 0), fmax(fabs(y) - 0.75, 0), fmax(fabs(z) - 0.75, 0)))) \
  X(normalize, MOST, "normalize(p.xz).x", x / hypot(x, z)) \
  X(normalize_flat_zero, ALL, "normalize(max(p.xz - 2, 0)).x + p.y", y) \
  X(root_of_max, ALL, "sqrt(max(p.x - 1.25, 0)) + p.y", y) \
  X(dome, MOST, "sqrt(max(1 - dot(p.xz, p.xz), 0))", sqrt(fmax(1 - x * x - z * z, 0))) \
  X(root_of_clamp, MOST, "sqrt(clamp(p.x, 0, 1) * 2)", sqrt(clamped(x, 0, 1) * 2)) \
  X(root_of_smoothstep, MOST, "sqrt(smoothstep(0, 2, p.x))", x < 0 ? 0 : x / 2 * sqrt(3 - x)) \
  X(root_of_step, ALL, "sqrt(step(0.25, p.x) * (p.y + 2))", held.x < 0.25 ? 0 : sqrt(y + 2)) \
  X(root_of_root, MOST, "sqrt(sqrt(max(p.x, 0)))", pow(fmax(x, 0), 0.25)) \
  X(root_of_uniform_zero, ALL, "sqrt((amount - 0.625) * p.x) + p.y", y) \
  X(root_of_abs, MOST, "sqrt(abs(p.x))", sqrt(fabs(x))) \
  X(max_of_root, ALL, "max(sqrt(abs(p.x)), 1.5) + p.y", 1.5 + y) \
  X(min_of_inverse_root, ALL, "min(inversesqrt(abs(p.x)), 0.5) + p.y", 0.5 + y) \
  X(clamp_of_quotient, ALL, "clamp(1 / (p.x * p.x), 0, 0.5) + p.y", 0.5 + y) \
  X(max_of_logarithm, MOST, "max(log(abs(p.x)), -0.5)", fmax(log(fabs(x)), -0.5)) \
  X(floored_logarithm, ALL, "max(log2(abs(p.x)), 1) + p.y", 1 + y) \
  X(smoothstep_of_root, ALL, "smoothstep(2, 3, sqrt(abs(p.x))) + p.y", y) \
  X(smoothstep_of_quotient, ALL, "smoothstep(0, 0.5, 1 / length(p)) + p.y", 1 + y) \
  X(arc_sine_of_clamp, ALL, "asin(clamp(p.x + 3, -1, 1)) + p.y", M_PI / 2 + y) \
  X(arc_cosine_of_clamp, ALL, "acos(clamp(p.x - 3, -1, 1)) + p.y", M_PI + y) \
  X(arc_sine_at_the_ends, MOST, "asin(p.x) / 2", asin(x) / 2) \
  X(area_cosine_of_max, MOST, "acosh(max(2 * p.x, 1))", acosh(fmax(2 * x, 1))) \
  X(clamp_of_area_tangent, MOST, "clamp(atanh(p.x), -1, 1)", clamped(atanh(clamped(x, -1, 1)), -1, 1)) \
  X(angle, MOST, "atan(p.z, abs(p.x))", ON_AXIS ? NAN : atan2(z, fabs(x))) \
  X(angle_of_quotient, MOST, "atan((p.z + 2) / abs(p.x))", atan2(z + 2, fabs(x))) \
  X(angle_of_tiny_sides, ALL, "atan(1e-12 * p.z, 1e-12 * (p.x + 2))", atan2(z, x + 2)) \
  X(small_power_of_length, MOST, "pow(length(max(p.xz, 0)), 0.1) + p.y", pow(hypot(fmax(x, 0), fmax(z, 0)), 0.1) + y) \
  X(overflowing_power, ALL, "1 / (1 + pow(10 * length(p.xz + 3), 60)) + p.y", y) \
  X(tiny_divisor, ALL, "exp(-1 / (p.x * p.x + 1e-30))", exp(-1 / (x * x + 1e-30))) \
  X(normalize_times_length, ALL, "normalize(p.xz).x * sin(length(p.xz))", hypot(x, z) == 0 ? 0 : x / hypot(x, z) * sin(hypot(x, z))) \
  X(square, ALL, "pow(p.x, 2)", x * x) \
  X(odd_powers, ALL, "pow(p.x, 3.0) + pow(p.y, 1) + pow(p.z, 0) + pow(p.z, 7) / 4", x * x * x + y + 1 + pow(z, 7) / 4) \
  X(negative_powers, ALL, "pow(p.x - 2, -1) + pow(p.y - 2, -2.0)", 1 / (x - 2) + pow(y - 2, -2)) \
  X(large_whole_powers, ALL, "pow(0.9 * p.x, 41) + pow(0.9 * p.y, 100)", pow(0.9 * x, 41) + pow(0.9 * y, 100)) \
  X(vector_powers, ALL, "dot(pow(p, vec3(2, 3, 4)), vec3(1))", x * x + pow(y, 3) + pow(z, 4)) \
  X(power_above_one, ALL, "pow(abs(p.x), 1.5)", held.x == 0 ? 0 : pow(fabs(x), 1.5)) \
  X(power_below_one, MOST, "pow(max(p.x, 0), 0.25)", pow(fmax(x, 0), 0.25)) \
  X(uniform_power, ALL, "pow(abs(p.x), 4 * amount)", pow(fabs(x), 4 * AMOUNT)) \
  X(uniform_power_of_one, ALL, "pow(p.x + 1, amount + 0.375)", x + 1) \
  X(uniform_power_of_max, MOST, "pow(max(p.x, 0), amount)", pow(fmax(x, 0), AMOUNT)) \
  X(moving_power, ALL, "pow(abs(p.x), 3 + p.y)", pow(fabs(x), 3 + y)) \
  X(moving_power_of_zero, ALL, "pow(max(p.x - 2, 0), 0.5 + p.y / 4) + p.z", z) \
  X(bump, ALL, "exp(-1 / (p.x * p.x)) + p.y", exp(-1 / (x * x)) + y) \
  X(logistic, ALL, "1 / (1 + exp(-200 * (p.x - 2))) + p.y", y) \
  X(logistic_twice, ALL, "1 / (1 + exp2(500 * (p.x + 2))) + p.y", y) \
  X(steep_tangent, ALL, "tanh(300 * (p.x + 2)) + tanh(300 * (p.z - 2)) + p.y", y) \
  X(inverse_cosh, ALL, "1 / cosh(150 * (p.x + 2)) + p.y", y) \
  X(capped_exponential, ALL, "min(exp(100 * (p.x + 2)), 1) + p.y", 1 + y) \
  X(arc_tangent_of_huge, ALL, "atan(1e25 * (p.x + 2)) + p.y", M_PI / 2 + y) \
  X(quotient_of_tiny, ALL, "(1e-25 * p.x) / (1e-25 * (p.y + 2))", x / (y + 2)) \
  X(quotient_of_huge, ALL, "(1e25 * p.x) / (1e25 * (p.y + 2))", x / (y + 2)) \
  X(tiny_length, ALL, "1e12 * length(1e-12 * p.xz)", ON_AXIS ? 0 : hypot(x, z)) \
  X(tiny_root, ALL, "1e15 * sqrt(1e-30 * (p.x + 2))", sqrt(x + 2)) \
  X(tiny_direction, ALL, "normalize(1e-12 * (p.xz + 2)).x", (x + 2) / hypot(x + 2, z + 2)) \
  X(huge_direction, ALL, "normalize(1e15 * (p.xz + 2)).x", (x + 2) / hypot(x + 2, z + 2)) \
  X(angle_of_huge_sides, ALL, "atan(1e15 * p.z, 1e15 * (p.x + 2))", atan2(z, x + 2)) \
  X(far_logarithms, ALL, "log(1e-30 * (p.x + 2)) + log(1e30 * (p.y + 2))", log(x + 2) + log(y + 2)) \
  X(far_inverse_roots, ALL, "1e15 * inversesqrt(1e30 * (p.x + 2)) + 1e-15 * inversesqrt(1e-30 * (p.y + 2))", 1 / sqrt(x + 2) + 1 / sqrt(y + 2)) \
  X(small_norm, ALL, "20 * pow(pow(0.05 * p.x, 20) + pow(0.05 * (p.z + 2), 20), 0.05)", pow(pow(x, 20) + pow(z + 2, 20), 0.05)) \
  X(smaller_norm, ALL, "1e8 * sqrt(sqrt(pow(1e-8 * p.x, 4) + pow(1e-8 * (p.z + 1.5), 4)))", pow(pow(x, 4) + pow(z + 1.5, 4), 0.25)) \
  X(smallest_length, ALL, "1e18 * length(1e-18 * (p.xz + 2))", hypot(x + 2, z + 2)) \
  X(smallest_direction, ALL, "normalize(1e-17 * (p.xz + 2)).x", (x + 2) / hypot(x + 2, z + 2)) \
  X(smallest_angle, ALL, "atan(1e-17 * p.z, 1e-17 * (p.x + 2))", atan2(z, x + 2)) \
  X(uniform_power_of_tiny, ALL, "1e10 * pow(1e-32 * (p.x + 2), amount / 2)", pow(x + 2, AMOUNT / 2)) \
  X(moving_power_of_tiny, ALL, "pow(1e-35, 0.01 * (p.x + 2))", pow(1e-35, 0.01 * (x + 2))) \
  X(moving_power_of_moving_tiny, ALL, "pow(1e-35 * (p.y + 2), 0.01 * (p.x + 2))", pow(1e-35 * (y + 2), 0.01 * (x + 2))) \
  X(inverse_norm, ALL, "0.05 * pow(1 / (pow(0.05 * p.x, 20) + pow(0.05 * (p.z + 2), 20)), 0.05)", pow(pow(x, 20) + pow(z + 2, 20), -0.05)) \
  X(inverse_root_of_norm, ALL, "0.025 * pow(inversesqrt(pow(0.025 * p.x, 20) + pow(0.025 * (p.z + 2), 20)), 0.1)", pow(pow(x, 20) + pow(z + 2, 20), -0.05)) \
  X(root_switched_off, ALL, "sqrt(abs(p.x)) * step(0.25, p.x) + p.y", (held.x < 0.25 ? 0 : sqrt(x)) + y) \
  X(root_mixed_out, ALL, "mix(pow(abs(p.x), 0.25), p.y, step(-2, p.z))", y) \
  X(arc_switched_off, ALL, "(asin(p.x) + acosh(p.z + 2)) * max(p.y - 2, 0) + p.y", y) \
  X(power_switched_off, ALL, "pow(abs(p.x), amount) * (amount - 0.625) + p.y", y) \
  X(angle_switched_off, ALL, "atan(p.z, abs(p.x)) * smoothstep(2, 3, length(p.xz)) + p.y", y) \
  X(root_times_zero, ALL, "sqrt(abs(p.x)) * p.x + p.y", (held.x == 0 ? 0 : sqrt(fabs(x)) * x) + y) \
  X(untaken_quotient, ALL, "p.x == 0 ? 1 : sin(p.x) / p.x", held.x == 0 ? 1 : sin(x) / x) \
  X(untaken_logarithm, ALL, "p.x > 0.25 ? log(p.x) * p.y : p.z", held.x > 0.25 ? log(x) * y : z) \
  X(untaken_root, ALL, "p.x < 0.25 ? 0 : sqrt(p.x - 0.125)", held.x < 0.25 ? 0 : sqrt(x - 0.125)) \
  X(untaken_mix, ALL, "mix(p.y, sqrt(p.x), p.x > 0.25)", held.x > 0.25 ? sqrt(x) : y) \
  X(untaken_element, ALL, "vec2(p.y, log(p.x))[int(p.x > 0.25)]", held.x > 0.25 ? log(x) : y) \
  X(untaken_return, ALL, "guarded(p.x)", held.x < 0.25 ? x : 1 / sqrt(x)) \
  X(untaken_turns, ALL, "roots(p.x)", (held.x > 0.25 ? sqrt(x - 0.125) : 0) + (held.x > 0.75 ? sqrt(x - 0.625) : 0)) \
  X(total_reflection, ALL, "refract(vec2(0.9, 0.1 * p.x), vec2(0, 1), 2).y + p.y", y) \
  X(steps, ALL, "floor(2 * p.x) + ceil(p.y) + sign(p.z) + step(0.5, p.x) + trunc(p.y)", floor(2 * held.x) + ceil(held.y) + (held.z > 0) - (held.z < 0) + (held.x >= 0.5) + trunc(held.y)) \
  X(saws, ALL, "fract(2 * p.x) + mod(p.y, 0.5)", 2 * x - floor(2 * held.x) + y - floor(2 * held.y) / 2) \
  X(step_of_root, ALL, "floor(4 * sqrt(abs(p.x))) + p.y", floor(4 * sqrt(fabs(held.x))) + y) \
  X(smooth_kinks, ALL, "p.x * abs(p.x) + pow(max(p.y, 0), 2)", x * fabs(x) + pow(fmax(y, 0), 2)) \
  X(equal_sides, ALL, "max(p.x, p.x) + min(p.y + p.z, p.z + p.y)", x + y + z) \
  X(smoothstep_edges, ALL, "smoothstep(-0.5, 1, p.x) + smoothstep(1, -0.5, p.x)", 1)
// clang-format on

static const char prelude[] =
    "uniform float amount;\n"
    "float guarded(float x) { if (x < 0.25) return x; return inversesqrt(x); }\n"
    "float roots(float x) {\n"
    "  float sum = 0;\n"
    "  for (int i = 0; i < 4; i++) { if (x <= 0.25) break; sum += sqrt(x - 0.125); x -= 0.5; }\n"
    "  return sum;\n"
    "}\n"
    "vec3 p = position;\n";

static const Build builds[] = {
    {VERTEX, ES_300, .scene = &plain_scene},
    {TANGENT_FUNCTION, ES_100, .flags = "--depth 1"},
};

typedef struct {
  const char *height;
  double share;
  Formula *formula;
} Height;

#define DEFINE(name, share, text, height)                                    \
  FORMULA(name##_formula, plus(sample.position, times((height), direction))) \
  static Height name##_height = {text, share, name##_formula};
HEIGHTS(DEFINE)

static const char *raised_by(const char *height) {
  return printed("%soffset = vec3%s * (%s);\n", prelude, vector_text(direction), height);
}

static void has_the_right_normal(void **state) {
  const Height *height = *state;
  for (int i = 0; i < LENGTH_OF(builds); i++)
    assert_warp(raised_by(height->height), &builds[i], usual_mesh(),
                (Reference){.formula = height->formula}, height->share);
}

// `gradient` follows the normal's rules, at the singular points too, and is never far out of
// bounds.
static void has_the_gradient_that_the_normal_has(void **state) {
  const Height *height = *state;
  const char *source = printed("%sout vec3 vSlope;\nfloat height = %s;\noffset = vec3%s * height;\n"
                               "vSlope = gradient(height);\n",
                               prelude, height->height, vector_text(direction));
  Build build = {VERTEX, ES_300, .scene = &plain_scene, .varying = "vSlope"};
  Warped warped = run_warp(source, &build, box_mesh(5, 0, 1));
  for (int i = 0; i < warped.before.count; i++) {
    Vec3 slope = output_at(&warped.varying, i), normal = warped.after[i].normal;
    if (!is_finite(warped.after[i].position)) continue;
    if (!is_finite(slope)) fail_at_vertex(&warped, i, "gradient", slope, vec3(0, 0, 0));
    Mat3 jacobian = {plus(vec3(1, 0, 0), times(slope.x, direction)),
                     plus(vec3(0, 1, 0), times(slope.y, direction)),
                     plus(vec3(0, 0, 1), times(slope.z, direction))};
    Vec3 area = carried_area(jacobian, warped.before.vertices[i].normal);
    bool is_comparable = norm(normal) > 0 && norm(area) > 1e-3 * (1 + norm(slope));
    if (is_comparable && !(degrees_between(area, normal) < 0.1))
      fail_at_vertex(&warped, i, "normal", normal, unit(area));
  }
}

static Vec3 normal_for_slope(double slope, Vec3 normal) {
  Mat3 jacobian = IDENTITY_MATRIX;
  jacobian.x = plus(jacobian.x, times(slope, direction));
  return carried_area(jacobian, normal);
}

static void assert_between_sides(const Warped *warped, double left_slope, double right_slope) {
  for (int i = 0; i < warped->before.count; i++) {
    Vertex vertex = warped->before.vertices[i];
    Vec3 left = normal_for_slope(left_slope, vertex.normal), got = warped->after[i].normal;
    Vec3 right = normal_for_slope(right_slope, vertex.normal);
    double way_round = degrees_between(left, got) + degrees_between(got, right);
    if (vertex.position.x == 0 && !(way_round < degrees_between(left, right) + 0.01))
      fail_at_vertex(warped, i, "normal at the kink", got, unit(plus(left, right)));
  }
}

static void a_kink_has_a_slope_between_its_sides(void **state) {
  (void)state;
  static const struct {
    const char *height;
    double left, right;
  } kinks[] = {
      {"abs(p.x) + 2 * p.x", 1, 3},          {"2 * max(p.x, 0) + min(p.x, 0)", 1, 2},
      {"max(p.x, 2 * p.x)", 1, 2},           {"min(p.x, 2 * p.x)", 2, 1},
      {"clamp(p.x, 0, 1) + p.x", 1, 2},      {"clamp(p.x, 2 * p.x, 1)", 1, 2},
      {"clamp(3 * p.x, -9, 2 * p.x)", 3, 2},
  };
  for (int k = 0; k < LENGTH_OF(kinks); k++) {
    Warped warped = run_warp(raised_by(kinks[k].height), &builds[0], usual_mesh());
    assert_between_sides(&warped, kinks[k].left, kinks[k].right);
  }
}

static void the_direction_of_zero_is_zero(void **state) {
  (void)state;
  Mesh origin = {(Vertex[]){{.normal = {0, 1, 0}, .tangent = {1, 0, 0}}}, 1, 1};
  const char *source =
      "position = normalize(position) + normalize(position.x) + normalize(vec3(0));";
  for (int i = 0; i < LENGTH_OF(builds); i++) {
    Vertex got = run_warp(source, &builds[i], origin).after[0];
    assert_true(norm(got.position) == 0);
    assert_true(norm(got.normal) == 0 || fabs(norm(got.normal) - 1) < 1e-3);
  }
}

static void an_infinite_slope_that_meets_a_flat_one_moves_nothing(void **state) {
  (void)state;
  static const char *const sources[] = {
      "offset = 0.01 * gradient(sqrt(max(1.0 - dot(position.xz, position.xz), 0.0)));",
      "offset = 0.01 * curl(sqrt(clamp(position.zxx - 1, 0, 1)));",
      "offset.y = 0.1 * derivative(sqrt(max(time - 0.75, 0.0)), time);",
      "offset.y = 0.1 * derivative(derivative(pow(max(time - 0.75, 0.0), 0.3), time), time);"};
  Mesh rim = {(Vertex[]){{{1, 0, 0}, {0, 1, 0}, {1, 0, 0}}}, 1, 1};
  for (int i = 0; i < LENGTH_OF(sources); i++) {
    Warped warped = run_warp(sources[i], &builds[0], rim);
    if (!(norm(minus(warped.after[0].position, vec3(1, 0, 0))) < 1e-6))
      fail_at_vertex(&warped, 0, "position", warped.after[0].position, vec3(1, 0, 0));
  }
}

// The cosine of a right angle is just below zero in 32 bits, which turns the pole inside out. This
// is the manual's remedy.
static void a_grid_that_stops_short_of_the_poles_has_outward_normals(void **state) {
  (void)state;
  const char *source = "float latitude = 0.4999 * PI * position.y, longitude = PI * position.x;\n"
                       "position = vec3(cos(latitude) * sin(longitude), sin(latitude), "
                       "cos(latitude) * cos(longitude));";
  Vertex vertices[] = {
      {{0.25, 1, 0}, {0, 0, 1}}, {{-0.5, -1, 0}, {0, 0, 1}}, {{0.5, 0, 0}, {0, 0, 1}}};
  Warped warped = run_warp(source, &builds[0], (Mesh){vertices, LENGTH_OF(vertices), 1});
  for (int i = 0; i < LENGTH_OF(vertices); i++)
    if (!(degrees_between(warped.after[i].normal, warped.after[i].position) < 0.1))
      fail_at_vertex(&warped, i, "normal", warped.after[i].normal, warped.after[i].position);
}

#define LIST(name, share, text, height)                           \
  {text, has_the_right_normal, .initial_state = &name##_height},  \
      {"gradient of " text, has_the_gradient_that_the_normal_has, \
       .initial_state = &name##_height},

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_kink_has_a_slope_between_its_sides),
      cmocka_unit_test(the_direction_of_zero_is_zero),
      cmocka_unit_test(an_infinite_slope_that_meets_a_flat_one_moves_nothing),
      cmocka_unit_test(a_grid_that_stops_short_of_the_poles_has_outward_normals), HEIGHTS(LIST)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
