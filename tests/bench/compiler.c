// How long warpc takes and how much memory it needs.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../support/files.h"
#include "../support/process.h"
#include "../support/shell.h"
#include "parts.h"
#include "subjects.h"

enum { SMALL = 3000, LARGE = 30000, ROUNDS = 41 };

// The median time of each, in milliseconds. They take turns, so that a busy spell slows both.
static void time_pair(const Command commands[2], double medians[2]) {
  double times[2][ROUNDS];
  for (int round = 0; round < ROUNDS; round++)
    for (int i = 0; i < 2; i++) {
      double start = now();
      assert_status(run_command(commands[i]), 0);
      times[i][round] = 1000 * (now() - start);
    }
  for (int i = 0; i < 2; i++) medians[i] = median(times[i], ROUNDS);
}

static double peak_megabytes(const char *folder, const char *arguments) {
  const char *line = printed("env time -f %%M \"$WARPC\" %s -o /dev/null 2>&1", arguments);
  return strtod(shell_output(folder, line), NULL) * 1024 / 1e6;
}

static long output_operations(const char *folder, const char *name) {
  const char *label = "operations: ";
  const char *statistics = WARPC_IN(folder, name, "--stats", "--no-validate").errors;
  assert_contains(statistics, label);
  return strtol(strstr(statistics, label) + strlen(label), NULL, 10);
}

static void print_beside_glslang(Subject subject) {
  const char *folder = scratch_folder();
  save_text(path_in(folder, "a.warp"), subject.source);
  Command commands[] = {{WORDS(warpc_path(), "a.warp", "-o", "a.vert"), folder},
                        {WORDS("glslangValidator", "a.vert"), folder}};
  double times[2];
  time_pair(commands, times);
  printf("| %s | %ld | %.1f | %.1f | %.1f | %.2f | %.0f |\n", subject.name,
         output_operations(folder, "a.warp"),
         (double)strlen(load_text(path_in(folder, "a.vert"))) / 1000, times[0], times[1],
         times[0] / times[1], peak_megabytes(folder, "a.warp"));
}

static void print_scaling(const char *name, const char *(*warp_of_size)(int)) {
  const char *folder = scratch_folder();
  save_text(path_in(folder, "small.warp"), warp_of_size(SMALL));
  save_text(path_in(folder, "large.warp"), warp_of_size(LARGE));
  Command commands[] = {
      {WORDS(warpc_path(), "small.warp", "--no-validate", "-o", "/dev/null"), folder},
      {WORDS(warpc_path(), "large.warp", "--no-validate", "-o", "/dev/null"), folder}};
  double times[2];
  time_pair(commands, times);
  printf("| %s | %.1f | %.1f | %.1f | %.0f |\n", name, times[0], times[1], times[1] / times[0],
         peak_megabytes(folder, "large.warp --no-validate"));
}

void report_compiler(void) {
  print_table_head("Compile time", "Warp | Operations written | Output, kB | warpc, ms | "
                                   "glslangValidator, ms | Ratio | Peak memory, MB");
  for (const Subject *subject = subjects(); subject->name; subject++)
    print_beside_glslang(*subject);
  print_beside_glslang(sines_of(LARGE));
  print_table_head(
      "Growth, with `--no-validate`",
      printed("Shape | %d operations, ms | %d operations, ms | Ratio | Peak memory, MB", SMALL,
              LARGE));
  print_scaling("flat sum", flat_sum);
  print_scaling("deep chain", deep_chain);
  print_scaling("many variables", many_variables);
  print_scaling("many functions", many_functions);
}
