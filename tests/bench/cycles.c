// What each way to find normals costs, in estimated GPU cycles.
#include <stdio.h>

#include "../support/files.h"
#include "../support/shell.h"
#include "parts.h"
#include "radv.h"
#include "subjects.h"

static int cycles_of(Subject subject, const char *flags) {
  const char *folder = scratch_folder();
  save_text(path_in(folder, "a.warp"), subject.source);
  shell_output(folder, printed("\"$WARPC\" a.warp -w --std 450 %s -o a.vert --fragment a.frag && "
                               "glslangValidator -V a.vert a.frag",
                               flags));
  return radv_vertex_cycles(path_in(folder, "vert.spv"), path_in(folder, "frag.spv"));
}

static void report_slopes(void) {
  print_table_head("GPU cycles with slopes from the mesh",
                   "Warp | No normals | `--slopes none` | `--slopes mesh`");
  Subject chosen[] = {subject_at("tests/bench/warps/flag.warp"),
                      subject_at("tests/bench/warps/ribs.warp")};
  for (int i = 0; i < LENGTH_OF(chosen); i++)
    printf("| %s | %d | %d | %d |\n", chosen[i].name, cycles_of(chosen[i], "--normals none"),
           cycles_of(chosen[i], "--slopes none"), cycles_of(chosen[i], "--slopes mesh"));
}

void report_cycles(void) {
  print_table_head(
      "GPU cycles",
      "Warp | No normals | Exact | Exact, precomputed | Differences | Exact / differences");
  for (const Subject *subject = subjects(); subject->name; subject++) {
    int exact = cycles_of(*subject, "");
    int differences = cycles_of(*subject, "--normals differences");
    printf("| %s | %d | %d | %d | %d | %.2f |\n", subject->name,
           cycles_of(*subject, "--normals none"), exact,
           cycles_of(*subject, "--precompute /dev/null"), differences, (double)exact / differences);
  }
  report_slopes();
}
