// Saved warps keep their shapes only while the library keeps its values. If one of these fails,
// mend the library and not the number.
#include "sample.h"

// No coordinate is round, so that no point lies on a kink or on the lattice.
static const char *const points[] = {"0.31, -0.72, 0.56", "-0.83, 0.17, 0.39", "0.64, 0.91, -0.27",
                                     "-0.22, -0.43, -0.87"};

// `P` in the call is the point: a constant, which warpc works out, and then one that Mesa must.
static void assert_value(const char *call, const char *point, const char *value) {
  assert_same(replaced(call, "P", printed("vec3(%s)", point)), value);
  assert_same(replaced(call, "P", printed("(vec3(%s) + zero)", point)), value);
}

static void noise_keeps_its_pattern(void **state) {
  (void)state;
  static const struct {
    const char *call, *values[LENGTH_OF(points)];
  } noises[] = {
      {"noise(3 * P.xy), noise(2 * P - 7), noise(vec4(P, 0.75))",
       {"0.0466833, -0.339122, 0.18077", "-0.22109, -0.0638728, 0.199223",
        "0.421589, 0.215598, -0.0673295", "0.0534244, 0.576253, -0.0634048"}},
      {"fbm(P.xy, 8), fbm(P, 2), fbm(vec4(P, 0.75), 2)",
       {"0.277153, 0.159318, 0.0278181", "-0.150979, -0.323356, 0.0375244",
        "-0.0499398, 0.257222, 0.0517476", "0.0187208, -0.0620605, 0.0799039"}},
      {"curlNoise(P)",
       {"-0.0904476, 0.524025, -0.0158719", "-0.393094, -0.0680393, 0.240728",
        "0.0424305, -0.202994, -0.290134", "0.370982, -0.0691124, -0.073875"}},
  };
  for (int i = 0; i < LENGTH_OF(noises); i++)
    for (int j = 0; j < LENGTH_OF(points); j++)
      assert_value(noises[i].call, points[j], noises[i].values[j]);
}

static void every_other_function_keeps_its_value(void **state) {
  (void)state;
  static const char *const cases[][2] = {
      {"twist(P, axis, 0.7)", "0.118644, -0.572994, 0.765311"},
      {"bend(P, axis, toward, 0.4)", "0.431542, -0.56906, 0.551882"},
      {"taper(P, axis, -0.2)", "0.381208, -0.742505, 0.612395"},
      {"squash(P, axis, 1.3)", "0.158298, -0.858662, 0.547948"},
      {"spherify(P, 1.2, 0.3)", "0.332842, -0.773053, 0.601263"},
      {"bulge(P, vec3(0.1), 2, 0.4)", "0.354306, -0.893005, 0.657051"},
      {"gerstnerOffset(P.xz, vec2(1, 2), 3, 0.3, 0.75)", "-0.0301128, -0.126426, -0.0602257"},
      {"kelvinletOffset(P, vec3(0, 0, 1), toward, 0.6)", "0.712985, 0.212358, 0.381943"},
      {"ripple(P.xz, 1.5, 0.75)", "-0.352608"},
      {"falloff(P.z, 2)", "0.808704"},
      {"remap(P.y, -1, 1, 0.1, 0.5)", "0.156"},
      {"rotate(P, axis, 0.4)", "0.393495, -0.827084, 0.298653"},
      {"rotate(P.xz, 0.3), 0", "0.130663, 0.6266, 0"},
      {"rotateZ(rotateY(rotateX(P, 0.3), 0.2), -0.4)", "0.00649437, -0.929214, 0.254204"},
  };
  for (int i = 0; i < LENGTH_OF(cases); i++) assert_value(cases[i][0], points[0], cases[i][1]);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(noise_keeps_its_pattern),
      cmocka_unit_test(every_other_function_keeps_its_value),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
