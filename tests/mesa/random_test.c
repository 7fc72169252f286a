// Random warps, compiled in every way and run on Mesa, against their own evaluator. The same
// text runs as plain GLSL too, which shows that the evaluator asks no more than a driver gives.
//
// RANDOM_WARPS sets how many, and RANDOM_SEED the seed of the first; each next warp takes the next
// seed. So `RANDOM_SEED=41 RANDOM_WARPS=1 make test-mesa/random` repeats "seed 41".
// RANDOM_FORM picks one of the forms below by its name. Otherwise only some precompute, and only
// some run as plain GLSL, which tests the evaluator and not warpc.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../support/process.h"
#include "random_differences.h"
#include "random_warp.h"

enum { USUAL_COUNT = 60, SAMPLED_EVERY = 3 };

// The text as it stands; as warpc chooses; with no loop, branch or call; with all of them; with
// uniform work on the CPU; and with the normal in a fragment shader.
typedef enum { PLAIN, CHOSEN, FLATTENED, KEPT, PRECOMPUTED, PIXEL, FORM_COUNT } Form;
static const char *const form_names[FORM_COUNT] = {"plain", "chosen",      "flattened",
                                                   "kept",  "precomputed", "pixel"};

typedef struct {
  uint64_t seed;
  Form form;
} Trial;

static Judged totals[FORM_COUNT];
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
  build.flags = printed("--slopes none %s", depths[seed % LENGTH_OF(depths)]);
  return build;
}

static Build build_of(const Trial *trial, const RandomWarp *warp) {
  Build build = build_for(trial->seed);
  if (build.dialect == ES_100 && !warp->fits_es100) build.dialect = ES_300;
  if (trial->form == FLATTENED) build.flags = printed("%s --flatten", build.flags);
  build.keeps_everything = trial->form == KEPT;
  build.precomputes = trial->form == PRECOMPUTED;
  if (build.precomputes) build.target = VERTEX;
  if (trial->form == PIXEL) {
    build = (Build){VERTEX, build.dialect, .in_world = build.in_world, .flags = build.flags};
    build.is_for_pixels = true;
    // In others, the lines of the large constants would have to differ between the stages.
    if (warp->has_large_inputs) build.dialect = ES_300;
    build.keeps_everything = trial->seed % 3 == 0;
  }
  if (trial->form == PLAIN) build = (Build){POSITION_FUNCTION, .is_plain_glsl = true};
  if (warp->has_large_inputs) build.edit = with_large_constants;
  if (warp->has_large_inputs && build.precomputes) add_large_uniforms(build.uniforms);
  return build;
}

// Two forms of a small warp are often the same code, which Mesa need not run again.
static bool is_new_code(uint64_t seed, const char *code) {
  static uint64_t hashes[FORM_COUNT];
  static int count;
  uint64_t hash = seed;
  for (const char *at = code; *at; at++) hash = scrambled(hash + (unsigned char)*at);
  for (int i = 0; i < FORM_COUNT; i++)
    if (hashes[i] == hash) return false;
  hashes[count++ % FORM_COUNT] = hash;
  return true;
}

static void add_to_total(Form form, Judged judged) {
  Judged *total = &totals[form];
  total->vertices += judged.vertices;
  total->positions += judged.positions;
  total->normals += judged.normals;
  total->worst_degrees = fmax(total->worst_degrees, judged.worst_degrees);
}

// A few add `offset` to `position` by chance, which is refused.
static bool moves_twice(const char *source) {
  Command command = {WORDS("-", "--check", "--normals=none", "--slopes=none"), .input = source};
  return strstr(run_warpc(command).errors, "moves by 'offset' twice");
}

static void judge_trial(const Trial *trial, RandomWarp warp) {
  if (trial->form != PLAIN && moves_twice(warp.text)) return;
  Build build = build_of(trial, &warp);
  const char *source = warp.text;
  if (trial->form == PLAIN) {
    warp.takes_curl = false;
    source = plain_shader(&warp);
  } else if (trial->form == PIXEL) {
    // This writes the routine that also carries the variance, and checks its graph.
    compiled_warp(source, "-t function --normals pixel --slopes none");
  } else if (trial->form != PRECOMPUTED) {
    if (build.keeps_everything) setenv("WARPC_KEEP", "1", 1);
    const char *code = compiled_warp(source, printed("%s --no-validate", flags_for(&build)));
    unsetenv("WARPC_KEEP");
    if (trial->form == FLATTENED) {
      assert_lacks(code, "for (");
      assert_lacks(code, "while (");
    }
    if (!is_new_code(trial->seed, code)) return;
  }
  add_to_total(trial->form, judge(source, &build, box_mesh(3, 73, 1), reference_for(&warp)));
}

static void agrees_with_its_evaluator(void **state) {
  const Trial *trial = *state;
  const void *mark = pool_mark();
  judge_trial(trial, random_warp(trial->seed));
  pool_release(mark);
}

static bool is_wanted(Form form) {
  const char *wanted = getenv("RANDOM_FORM");
  return !wanted || strcmp(wanted, form_names[form]) == 0;
}

// A form with no vertices never gave code of its own.
static void most_vertices_were_judged(void **state) {
  (void)state;
  for (Form form = 0; form < FORM_COUNT; form++) {
    if (!is_wanted(form)) continue;
    Judged total = totals[form];
    printf("%s: of %d vertices, %d positions and %d normals were judged; the worst is %.3f degrees "
           "off\n",
           form_names[form], total.vertices, total.positions, total.normals, total.worst_degrees);
    assert_true(total.vertices > 0);
    bool has_every_warp = form == CHOSEN || (form == PLAIN && getenv("RANDOM_FORM"));
    if (has_every_warp) assert_true(total.normals > 0.7 * total.vertices);
  }
}

static void every_rule_was_used(void **state) {
  (void)state;
  for (int i = 0; i < rule_count; i++)
    if (uses[i] == 0) fail_test("no warp used %s", rules[i].spelling);
}

// Returns where the next test goes.
static struct CMUnitTest *add_trials(uint64_t seed, struct CMUnitTest *next) {
  const void *mark = pool_mark();
  RandomWarp warp = random_warp(seed);
  for (int i = 0; i < rule_count; i++) uses[i] += warp.uses[i];
  bool can_flatten = warp.can_flatten;
  pool_release(mark);
  for (Form form = 0; form < FORM_COUNT; form++) {
    if (!is_wanted(form) || (form == FLATTENED && !can_flatten)) continue;
    bool is_sampled = form == PLAIN || form == PRECOMPUTED;
    if (is_sampled && !getenv("RANDOM_FORM") && seed % SAMPLED_EVERY != form % SAMPLED_EVERY)
      continue;
    Trial *trial = pool_allocate(sizeof *trial);
    *trial = (Trial){seed, form};
    const char *name = printed("seed %llu, %s", (unsigned long long)seed, form_names[form]);
    *next++ = (struct CMUnitTest){name, agrees_with_its_evaluator, .initial_state = trial};
  }
  return next;
}

int main(void) {
  long count = number_setting("RANDOM_WARPS", USUAL_COUNT);
  long first = number_setting("RANDOM_SEED", 1);
  if (count < 1) fail_test("RANDOM_WARPS must be at least 1");
  uses = pool_allocate(rule_count * sizeof *uses);
  struct CMUnitTest *tests = pool_allocate((FORM_COUNT * (count + 1) + 2) * sizeof *tests);
  struct CMUnitTest *next = tests;
  for (long i = 0; i < count; i++) next = add_trials(first + i, next);
  // In this one, a scaled sum cancels to zero only as it is built.
  if (count == USUAL_COUNT) next = add_trials(149, next);
  if (next == tests)
    fail_test(
        "nothing to run: RANDOM_FORM is plain, chosen, flattened, kept, precomputed or pixel");
  if (count >= USUAL_COUNT) {
    *next++ = (struct CMUnitTest)cmocka_unit_test(most_vertices_were_judged);
    *next++ = (struct CMUnitTest)cmocka_unit_test(every_rule_was_used);
  }
  return _cmocka_run_group_tests("random warps", tests, next - tests, NULL, NULL) != 0;
}
