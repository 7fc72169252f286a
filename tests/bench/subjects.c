#include "subjects.h"

#include <stdlib.h>
#include <string.h>

#include "../support/files.h"
#include "../support/process.h"

// In `sum + a * sin(k * x + w * time)`, which counts the sum with its product as one.
enum { OPERATIONS_IN_A_WAVE = 5, LONGEST_LINE = 200 };

static const char *random_wave(unsigned short *seed, const char *of) {
  double height = 0.005 + 0.045 * erand48(seed), frequency = 1 + 5 * erand48(seed);
  return printed("%.4f * sin(%.3f * %s + %.3f * time)", height, frequency, of, 5 * erand48(seed));
}

// Repeats `line`, in which WAVE is a new random wave of `of`, THIS is the line's number, and
// AXIS goes round x, y and z. A null `of` is a random coordinate.
static const char *repeated(const char *line, const char *of, int operations) {
  int count = operations / OPERATIONS_IN_A_WAVE;
  char *text = pool_allocate((size_t)count * LONGEST_LINE + 1), *end = text;
  unsigned short seed[3] = {1, 2, 3};
  for (int i = 1; i <= count; i++) {
    const void *mark = pool_mark();
    const char *coordinate = printed("position.%c", "xyz"[nrand48(seed) % 3]);
    const char *next = replaced(line, "WAVE", random_wave(seed, of ? of : coordinate));
    next = replaced(next, "THIS", printed("%d", i));
    end = stpcpy(end, replaced(next, "AXIS", printed("%c", "xyz"[i % 3])));
    pool_release(mark);
  }
  return text;
}

static const char *stacked_sines(int operations) {
  return repeated("offset.AXIS += WAVE;\n", NULL, operations);
}

const char *flat_sum(int operations) {
  return printed("offset.x = time%s;\n", repeated("\n  + WAVE", NULL, operations));
}

const char *deep_chain(int operations) {
  return printed("float x = position.y;\n%soffset.x = x;\n",
                 repeated("x += WAVE;\n", "x", operations));
}

const char *many_variables(int operations) {
  return printed("%s%s", repeated("float wave_THIS = WAVE;\n", NULL, operations),
                 repeated("offset.AXIS += wave_THIS;\n", NULL, operations));
}

const char *many_functions(int operations) {
  const char *line = "float wave_THIS(float x) { return WAVE; }\n"
                     "offset.y += wave_THIS(position.AXIS);\n";
  return repeated(line, "x", operations);
}

Subject subject_at(const char *path) {
  return (Subject){replaced(strrchr(path, '/') + 1, ".warp", ""), load_text(path)};
}

Subject sines_of(int operations) {
  return (Subject){printed("%d operations", operations), stacked_sines(operations)};
}

const Subject *subjects(void) {
  static const char *const paths[] = {"docs/examples/twist.warp", "docs/examples/bulge.warp",
                                      "docs/examples/cloth.warp", "docs/examples/ocean.warp",
                                      "docs/examples/blob.warp",  "tests/plans/chain.warp",
                                      "tests/plans/kernels.warp", "tests/bench/warps/sliders.warp"};
  static const int sine_sizes[] = {150, 3000};
  Subject *list = pool_allocate((LENGTH_OF(paths) + LENGTH_OF(sine_sizes) + 1) * sizeof *list);
  for (int i = 0; i < LENGTH_OF(paths); i++) list[i] = subject_at(paths[i]);
  for (int i = 0; i < LENGTH_OF(sine_sizes); i++)
    list[LENGTH_OF(paths) + i] = sines_of(sine_sizes[i]);
  return list;
}

// The words are a name and then numbers.
static MesaUniform uniform_from(const char **words) {
  int count = 0;
  while (words[count + 1]) count++;
  float *values = pool_allocate(count * sizeof *values);
  for (int i = 0; i < count; i++) values[i] = strtof(words[i + 1], NULL);
  return (MesaUniform){words[0], count, values};
}

void set_defaults(MesaRun *run, const Subject *subject) {
  const char *filter = ".uniforms[] | select(.default) | [.name, .default] | flatten | join(\" \")";
  const char *reflection = compiled_warp(subject->source, "-o /dev/null --reflect /dev/stdout");
  Outcome lines = run_command((Command){WORDS("jq", "-r", filter), .input = reflection});
  assert_status(lines, 0);
  for (const char **line = split_at(lines.output, "\n"); *line; line++)
    mesa_set_uniform(run, uniform_from(split_at(*line, " ")));
}
