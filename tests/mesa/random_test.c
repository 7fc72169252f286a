// Random warps, compiled in every way and run on Mesa, against their own evaluator. The same
// text runs as plain GLSL too, which shows that the evaluator asks no more than a driver gives.
//
// RANDOM_WARPS sets how many, and RANDOM_SEED the seed of the first; each next warp takes the next
// seed. So `RANDOM_SEED=41 RANDOM_WARPS=1 make test-mesa/random` repeats "seed 41".
#include <stdio.h>

#include "random_differences.h"
#include "random_warp.h"

enum { USUAL_COUNT = 120 };

static Judged total;
static int *uses;

// The lengths of these lists share no factor, so that seeds in a row go through every mixture.
static Build build_for(uint64_t seed) {
  static const Build ways[] = {
      {.target = VERTEX},
      {.target = VERTEX, .in_world = true},
      {.target = NORMAL_FUNCTION},
      {.target = SPLICE},
      {.target = TANGENT_FUNCTION},
      {.target = VERTEX, .normals = DIFFERENCES},
      {.target = VERTEX},
      {.target = VERTEX, .in_world = true},
      {.target = POSITION_FUNCTION},
      {.target = VERTEX, .normals = UNCHANGED, .in_world = true},
      {.target = TANGENT_FUNCTION, .normals = DIFFERENCES},
  };
  static const char *const depths[] = {"--depth 1", "--depth 3", "--depth 8", "--depth 0"};
  Build build = ways[seed % LENGTH_OF(ways)];
  build.dialect = seed % DIALECT_COUNT;
  build.flags = depths[seed % LENGTH_OF(depths)];
  return build;
}

static void agrees_with_its_evaluator(void **state) {
  uint64_t seed = *(uint64_t *)*state;
  const void *mark = pool_mark();
  RandomWarp warp = random_warp(seed, uses);
  Build build = build_for(seed);
  if (warp.has_large_inputs) build.edit = with_large_constants;
  Judged judged = judge(warp.text, &build, box_mesh(3, 73, 1), reference_for(&warp));
  total.vertices += judged.vertices;
  total.positions += judged.positions;
  total.normals += judged.normals;
  total.worst_degrees = fmax(total.worst_degrees, judged.worst_degrees);
  pool_release(mark);
}

static void agrees_as_plain_glsl(void **state) {
  uint64_t seed = *(uint64_t *)*state;
  const void *mark = pool_mark();
  RandomWarp warp = random_warp(seed, uses);
  warp.takes_curl = false;
  Build build = {POSITION_FUNCTION, .is_plain_glsl = true};
  if (warp.has_large_inputs) build.edit = with_large_constants;
  judge(plain_shader(&warp), &build, box_mesh(3, 73, 1), reference_for(&warp));
  pool_release(mark);
}

static void most_vertices_were_judged(void **state) {
  (void)state;
  printf("of %d vertices, %d positions and %d normals were judged; the worst is %.3f degrees off\n",
         total.vertices, total.positions, total.normals, total.worst_degrees);
  assert_true(total.normals > 0.7 * total.vertices);
}

static void every_rule_was_used(void **state) {
  (void)state;
  for (int i = 0; i < rule_count; i++)
    if (uses[i] == 0) fail_test("no warp used %s", rules[i].spelling);
}

int main(void) {
  long count = number_setting("RANDOM_WARPS", USUAL_COUNT),
       first = number_setting("RANDOM_SEED", 1);
  if (count < 1) fail_test("RANDOM_WARPS must be at least 1");
  struct CMUnitTest *tests = pool_allocate((2 * count + 2) * sizeof *tests), *next = tests;
  uint64_t *seeds = pool_allocate(count * sizeof *seeds);
  uses = pool_allocate(rule_count * sizeof *uses);
  for (long i = 0; i < count; i++) {
    seeds[i] = first + i;
    *next++ = (struct CMUnitTest){printed("seed %ld as plain GLSL", first + i),
                                  agrees_as_plain_glsl, .initial_state = &seeds[i]};
    *next++ = (struct CMUnitTest){printed("seed %ld", first + i), agrees_with_its_evaluator,
                                  .initial_state = &seeds[i]};
  }
  if (count >= USUAL_COUNT) {
    *next++ = (struct CMUnitTest)cmocka_unit_test(most_vertices_were_judged);
    *next++ = (struct CMUnitTest)cmocka_unit_test(every_rule_was_used);
  }
  return _cmocka_run_group_tests("random warps", tests, next - tests, NULL, NULL) != 0;
}
