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
  return radv_cycles(RADV_VERTEX, path_in(folder, "vert.spv"), path_in(folder, "frag.spv"));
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

// The command writes a.frag, for the vertex shader of --normals pixel.
static int fragment_cycles(const char *source, const char *command) {
  const char *folder = scratch_folder();
  save_text(path_in(folder, "a.warp"), source);
  save_text(path_in(folder, "own.frag"), load_text("tests/bench/by_hand.frag"));
  shell_output(
      folder,
      printed(
          "\"$WARPC\" a.warp --std 450 --flatten --normals pixel -o a.vert --fragment a.frag && "
          "%s && glslangValidator -V a.vert a.frag",
          command));
  return radv_cycles(RADV_FRAGMENT, path_in(folder, "vert.spv"), path_in(folder, "frag.spv"));
}

static void report_pixels(void) {
  print_table_head("GPU cycles for each pixel",
                   "Warp | `--normals pixel` | Differences by hand | Pixel / differences");
  const Subject chosen[] = {{"3D noise", "position *= 1 + 0.2 * noise(2 * position + time);"},
                            {"4D noise", "position *= 1 + 0.2 * noise(vec4(2 * position, time));"},
                            {"four octaves", "offset.y = 0.2 * fbm(position.xz + time, 4);"},
                            sines_of(40),
                            sines_of(150)};
  for (int i = 0; i < LENGTH_OF(chosen); i++) {
    int exact = fragment_cycles(chosen[i].source, "true");
    int by_hand = fragment_cycles(chosen[i].source,
                                  "\"$WARPC\" a.warp --std 450 --flatten --normals none --name w "
                                  "-t function --template own.frag --no-validate -o a.frag");
    printf("| %s | %d | %d | %.2f |\n", chosen[i].name, exact, by_hand, (double)exact / by_hand);
  }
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
  report_pixels();
}
