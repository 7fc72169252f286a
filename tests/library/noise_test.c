// Noise is bounded, smooth, patternless and the same however it is rounded.
#include <math.h>

#include "sample.h"

// Each overload's argument, made from a vec3 P so that every coordinate varies.
static const char *const arguments[] = {"(P).xy", "(P).xyz", "(P).xyzx + vec4(0, 0, 0, 7)"};

static const char *noise_at(int overload, const char *point) {
  return printed("noise(%s)", replaced(arguments[overload], "P", point));
}

// The mean of a float, and of a vec3 over its components too.
static double mean(const char *expression) {
  const float *values = sample(expression);
  double sum = 0;
  for (int i = 0; i < 3 * POINT_COUNT; i++) sum += values[i];
  return sum / (3 * POINT_COUNT);
}

static double spread(const char *noise) { return sqrt(mean(printed("%s * %s", noise, noise))); }

// Noises have a variance near 0.1, so unrelated ones have a mean product of 0 +- 0.002 here.
static void assert_unrelated(const char *first, const char *second) {
  double product = mean(printed("%s * %s", first, second));
  if (!(fabs(product) < 0.01))
    fail_test("%s and %s have a mean product of %g", first, second, product);
}

static void noise_fills_its_range_and_stays_in_it(void **state) {
  (void)state;
  for (int i = 0; i < LENGTH_OF(arguments); i++) {
    const char *noise = noise_at(i, "300 * p");
    assert_holds(printed("abs(%s) < 1 && abs(%s) < 1", noise, noise_at(i, "1e30 * p")));
    assert_true(fabs(mean(noise)) < 0.02);
    assert_true(fabs(spread(noise) - 0.31) < 0.03);
  }
}

// A lattice point, on either side of where the period starts again, and a point in the cell before.
#define CORNER "withSlope(floor(40 * p), p)"
#define JUST_BELOW "withSlope(floor(40 * p) - 1.0 / 65536, p)"

static void noise_has_no_seams(void **state) {
  (void)state;
  for (int i = 0; i < LENGTH_OF(arguments); i++) {
    assert_same(noise_at(i, CORNER), "0");
    // Crosses a face on each axis in turn.
    for (const char **inside = split_at("0,p.yz p.x,0,p.z p.xy,0", " "); *inside; inside++) {
      const char *above = noise_at(i, printed(CORNER " + vec3(%s)", *inside));
      const char *below = noise_at(i, printed(JUST_BELOW " + vec3(%s)", *inside));
      assert_within(printed("%s, slopes(%s).x, 0", above, above),
                    printed("%s, slopes(%s).x, 0", below, below), 2e-3);
    }
  }
}

static void noise_has_no_short_period_or_symmetry(void **state) {
  (void)state;
  const char *here = "noise(300 * p.xyzx + vec4(0, 0, 0, 170 * p.y))";
  const char *moves = "2,0,0,0 0,2,0,0 0,0,2,0 0,0,0,2 3,-3,0,0 16 256,0,0,0 0,0,289,0";
  for (const char **move = split_at(moves, " "); *move; move++)
    assert_unrelated(here, replaced(here, "noise(", printed("noise(vec4(%s) + ", *move)));
  for (const char **mirror = split_at("p.yxz p.xzy p.zyx -p", " "); *mirror; mirror++)
    assert_unrelated("noise(300 * p)", printed("noise(300 * %s)", *mirror));
}

// The hash in whole numbers, which a GPU's floats must reproduce exactly.
static uint32_t corner_hash(const float *cell) {
  static const uint32_t strides[] = {583, 441, 641};
  uint32_t hash = 1;
  for (int axis = 0; axis < 3; axis++) {
    uint32_t walk = ((uint32_t)(int32_t)cell[axis] + 5) * strides[axis] % 2048;
    hash *= 2 * (walk * (walk + 2048) / 4096) + 1;
  }
  return hash % 4096;
}

static void the_hash_never_rounds(void **state) {
  (void)state;
  const float *cells = sample("floor(1e6 * p)");
  // At a corner the slope is that corner's gradient, amplified by 4.
  const float *slopes = sample("gradient(noise(withSlope(floor(1e6 * p), p)))");
  for (int i = 0; i < 3 * POINT_COUNT; i += 3)
    for (uint32_t axis = 0, hash = corner_hash(cells + i); axis < 3; axis++, hash *= 1443)
      assert_int_equal(lround((slopes[i + axis] / 4 + 0.5) * 4096), hash % 4096);
}

static void fbm_adds_finer_and_weaker_octaves(void **state) {
  (void)state;
  for (int i = 0; i < LENGTH_OF(arguments); i++) {
    const char *point = replaced(arguments[i], "P", "30 * p"), *first = noise_at(i, "30 * p");
    assert_same(printed("fbm(%s, 1), fbm(%s, 0), 0", point, point), printed("%s, 0, 0", first));
    // What the second octave adds is a whole noise: as large as the first, and twice as steep.
    const char *second = printed("(3 * fbm(%s, 2) - 2 * %s)", point, first);
    assert_true(fabs(spread(second) - 0.31) < 0.03);
    assert_unrelated(second, first);
    double steepness = mean(printed("length(gradient(%s))", second));
    assert_true(fabs(steepness / mean(printed("length(gradient(%s))", first)) - 2) < 0.1);
  }
}

static void fbm_takes_a_count_at_run_time(void **state) {
  (void)state;
  assert_same("fbm(p.xy, int(zero) + 3)", "fbm(p.xy, 3)");
  assert_same("fbm(p.xy, int(zero) + 12)", "fbm(p.xy, 12)");
  assert_same("fbm(p.xy, int(zero) + 99)", "fbm(p.xy, 24)");
  assert_same("fbm(p.xy, int(zero)) + slopes(fbm(p.xy, int(zero)))", "0");
  assert_true(mean("abs(fbm(p.xy, 10) - fbm(p.xy, 8))") > 1e-4);
}

static void curl_noise_has_no_divergence(void **state) {
  (void)state;
  assert_within("divergence(curlNoise(p + floor(40 * p)))", "0", 1e-4);
  // The field depends on its argument alone, and not on how that came from the vertex.
  assert_same("curlNoise(detach(8 * p))", "curlNoise(8 * p)");
  assert_true(fabs(spread("curlNoise(300 * p)") - 0.35) < 0.02);
  assert_unrelated("curlNoise(300 * p)", "curlNoise(300 * p).yzx");
  assert_within("slopes(curlNoise(" CORNER "))", "slopes(curlNoise(" JUST_BELOW "))", 5e-3);
}

static void cellular_noise_is_a_distance(void **state) {
  (void)state;
  for (const char **point = split_at("p p.xy", " "); *point; point++) {
    const char *cells = printed("cellularNoise(8 * %s + 0.01)", *point);
    const char *beside = printed("cellularNoise(8 * %s - 0.01)", *point);
    assert_holds(replaced("0 <= C.x && C.x <= C.y && C.y <= 1", "C", cells));
    assert_within(printed("%s, 0", cells), printed("%s, 0", beside), 0.035);
    assert_within(replaced("vec3(C.x > 0.01 && C.x < 1 ? length(gradient(C.x)) : 8.0)", "C", cells),
                  "8", 1e-3);
    assert_true(spread(printed("vec3(cellularNoise(300 * %s).x)", *point)) > 0.15);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(noise_fills_its_range_and_stays_in_it),
      cmocka_unit_test(noise_has_no_seams),
      cmocka_unit_test(noise_has_no_short_period_or_symmetry),
      cmocka_unit_test(the_hash_never_rounds),
      cmocka_unit_test(fbm_adds_finer_and_weaker_octaves),
      cmocka_unit_test(fbm_takes_a_count_at_run_time),
      cmocka_unit_test(curl_noise_has_no_divergence),
      cmocka_unit_test(cellular_noise_is_a_distance),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
