// Given a surface's true slopes, --slopes mesh gives the true normal: by every plan, and in world
// space. The surface is a torus, and the reference is a central difference over its two angles.
#include <math.h>
#include <string.h>

#include "../support/testing.h"
#include "compiled.h"
#include "derive/plans.h"
#include "graphs.h"

enum { MOST_NUMBERS = 48 };

typedef struct {
  double position[3], normal[3], uv[2], color[4];
} Point;

// It shears, stretches and mirrors.
static const double matrix[16] = {1.5,  0.2, -0.3, 0, 0.4, -0.7, 0.1, 0,
                                  -0.2, 0.5, 2.1,  0, 0.3, -1,   0.5, 1};

static double dot(const double *a, const double *b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void cross(const double *a, const double *b, double *result) {
  for (int i = 0; i < 3; i++)
    result[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
}

static void normalise(double *a) {
  double length = sqrt(dot(a, a));
  for (int i = 0; i < 3; i++) a[i] /= length;
}

static Point on_torus(double a, double b) {
  Point point = {.normal = {cos(b) * cos(a), cos(b) * sin(a), sin(b)},
                 .uv = {0.3 * a + 0.1 * b, sin(b)},
                 .color = {b * b, cos(a), 0.5, 1}};
  const double ring[3] = {cos(a), sin(a), 0};
  for (int i = 0; i < 3; i++) point.position[i] = ring[i] + 0.4 * point.normal[i];
  return point;
}

// The normal goes by the inverse transpose, which here is minus the cofactors.
static Point in_world(Point point) {
  Point moved = point;
  for (int i = 0; i < 3; i++) {
    moved.position[i] = matrix[12 + i];
    moved.normal[i] = 0;
  }
  for (int column = 0; column < 3; column++) {
    double cofactors[3];
    cross(&matrix[4 * ((column + 1) % 3)], &matrix[4 * ((column + 2) % 3)], cofactors);
    for (int i = 0; i < 3; i++) {
      moved.position[i] += matrix[4 * column + i] * point.position[column];
      moved.normal[i] -= cofactors[i] * point.normal[column];
    }
  }
  normalise(moved.normal);
  return moved;
}

// How each number of a point changes over a step of that size in the two angles.
static Point change_over(double a, double b, double by_a, double by_b) {
  const double h = 1e-5;
  Point points[2] = {on_torus(a + h * by_a, b + h * by_b), on_torus(a - h * by_a, b - h * by_b)};
  double numbers[2][sizeof(Point) / sizeof(double)];
  memcpy(numbers, points, sizeof points);
  for (int i = 0; i < LENGTH_OF(numbers[0]); i++)
    numbers[0][i] = (numbers[0][i] - numbers[1][i]) / (2 * h);
  memcpy(points, numbers, sizeof *points);
  return points[0];
}

// The tangent is short, and along neither angle.
static void true_slopes(const SlopeLayout *layout, double a, double b, double *numbers) {
  double radius = 1 + 0.4 * cos(b);
  Point over[2] = {change_over(a, b, 0.04 / radius, 0.03 / 0.4),
                   change_over(a, b, -0.03 / radius, 0.04 / 0.4)};
  memcpy(numbers, over[0].position, sizeof over[0].position);
  for (int i = 0; i < layout->entries.count; i++) {
    SlopeEntry entry = layout->entries.items[i];
    for (int step = 0; step < 2; step++) {
      if (entry.input == INPUT_UV) numbers[entry.at + step] = over[step].uv[entry.component];
      if (entry.input == INPUT_COLOR) numbers[entry.at + step] = over[step].color[entry.component];
      for (int j = 0; entry.input == INPUT_NORMAL && j < 2; j++)
        numbers[entry.at + 2 * step + j] = dot(over[step].normal, over[j].position) / 0.05;
    }
  }
}

static void run(const Graph *graph, bool is_in_world, double a, double b, int result,
                double *vector) {
  double numbers[MOST_NUMBERS] = {0};
  true_slopes(graph->slopes, a, b, numbers);
  Point point = is_in_world ? in_world(on_torus(a, b)) : on_torus(a, b);
  Arena *arena = arena_create_child(graph->arena);
  Evaluator *evaluator = evaluator_create(graph, arena, PRECISION_DOUBLE);
  evaluator_bind(evaluator, INPUT_POSITION, point.position);
  evaluator_bind(evaluator, INPUT_NORMAL, point.normal);
  evaluator_bind(evaluator, INPUT_UV, point.uv);
  evaluator_bind(evaluator, INPUT_COLOR, point.color);
  evaluator_bind(evaluator, INPUT_MODEL_MATRIX, matrix);
  for (int i = 0; i < graph->slopes->attribute_count; i++)
    evaluator_bind(evaluator, graph->slopes->first_input + i, &numbers[4 * i]);
  evaluator_run(evaluator);
  for (int i = 0; i < 3; i++)
    vector[i] = evaluator_value(evaluator, graph->results.items[result + i]);
  arena_destroy(arena);
}

static void assert_true_normals(const Graph *graph, bool is_in_world, double tolerance) {
  uint64_t seed = 5;
  for (int vertex = 0; vertex < 6; vertex++) {
    double a = 3 * roll(&seed), b = 3 * roll(&seed), tangents[2][3], before[3], expected[3], got[3];
    for (int i = 0; i < 2; i++) {
      run(graph, is_in_world, a + 1e-5 * !i, b + 1e-5 * i, RESULT_POSITION, tangents[i]);
      run(graph, is_in_world, a - 1e-5 * !i, b - 1e-5 * i, RESULT_POSITION, before);
      for (int j = 0; j < 3; j++) tangents[i][j] -= before[j];
    }
    cross(tangents[is_in_world], tangents[!is_in_world], expected);
    run(graph, is_in_world, a, b, RESULT_NORMAL, got);
    normalise(expected);
    normalise(got);
    for (int i = 0; i < 3; i++)
      if (!(fabs(got[i] - expected[i]) < tolerance))
        fail_test("at %g, %g the normal has %g, not %g", a, b, got[i], expected[i]);
  }
}

static const char *const warps[] = {
    "offset = normal * (0.1 + 0.15 * sin(4 * position.x) * cos(3 * position.y));",
    "offset.z = 0.2 * uv.x * sin(5 * uv.x + 3 * uv.y);",
    "offset = color.r * 0.1 * normal.yzx * uv.y + 0.1 * color.g * position;",
    "for (int i = 0; i < 3 + int(time); i++) offset += 0.1 * normal * sin(uv.x * i + offset.y);",
    "offset = 0.1 * gradient(sin(position.x) * position.y) * uv.x;"};

static Built *build(const char *warp, bool is_in_world) {
  WarpcOptions options = test_options();
  options.slopes = WARPC_SLOPES_MESH;
  options.space = is_in_world ? WARPC_SPACE_WORLD : WARPC_SPACE_MODEL;
  Built *built = build_graph_with(options, warp, ROUTINE_NORMAL);
  assert_int_equal(built->compilation.context.warning_count, 0);
  return built;
}

static void gives_the_true_normal(void **state) {
  for (int is_in_world = 0; is_in_world < 2; is_in_world++) {
    Built *built = build(*state, is_in_world);
    const Graph *values = built->module->graph;
    for (int i = 0; i < plan_count; i++)
      if (!(plans[i].options & IN_STAGES))
        assert_true_normals(derive_by_plan(values, plans[i], ROUTINE_TANGENT), is_in_world, 1e-5);
    DeriveOptions differences = {ROUTINE_NORMAL, WARPC_NORMALS_DIFFERENCES, 1e-6};
    assert_true_normals(derive_routine(values, differences), is_in_world, 1e-4);
    free_built(built);
  }
}

// uv.y is sin(b), and the torus's tube has radius 0.4.
static void a_gradient_lies_in_the_surface(void **state) {
  (void)state;
  Built *built = build("position = gradient(uv.y);", false);
  double a = 0.7, b = -1.1, got[3];
  run(built->graph, false, a, b, RESULT_POSITION, got);
  const double around_tube[3] = {-sin(b) * cos(a), -sin(b) * sin(a), cos(b)};
  for (int i = 0; i < 3; i++) assert_true(fabs(got[i] - around_tube[i] * cos(b) / 0.4) < 1e-6);
  free_built(built);
}

static void takes_only_the_attributes_that_it_needs(void **state) {
  (void)state;
  static const struct {
    const char *warp;
    int count;
  } cases[] = {{"offset = normal * uv.x * uv.y;", 3},
               {"offset = normal * position.x;", 2},
               {"offset.x = uv.x;", 2},
               {"uniform sampler2D map; offset.y = texture(map, position.xz).r;", 1},
               {"offset.x = sin(position.y);", 0},
               {"offset.x = floor(uv.x) + detach(color.r) + withSlope(normal.x, position.x);", 0},
               {"out vec2 seen; seen = uv; offset.x = time;", 0}};
  for (int i = 0; i < LENGTH_OF(cases); i++) {
    Built *built = build(cases[i].warp, false);
    const SlopeLayout *layout = built->graph->slopes;
    assert_int_equal(layout ? layout->attribute_count : 0, cases[i].count);
    free_built(built);
  }
}

int main(void) {
  struct CMUnitTest tests[LENGTH_OF(warps) + 2] = {
      cmocka_unit_test(a_gradient_lies_in_the_surface),
      cmocka_unit_test(takes_only_the_attributes_that_it_needs)};
  for (int i = 0; i < LENGTH_OF(warps); i++)
    tests[i + 2] =
        (struct CMUnitTest){warps[i], gives_the_true_normal, .initial_state = (void *)warps[i]};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
