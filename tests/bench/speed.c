// What each way to find normals costs: in estimated GPU cycles, and in time on Mesa.
#include <stdio.h>

#include "../mesa/scene.h"
#include "../support/files.h"
#include "../support/process.h"
#include "../support/shell.h"
#include "parts.h"
#include "radv.h"
#include "subjects.h"

enum { SMALL_MESH = 14000, LARGE_MESH = 500000, FEWEST_DRAWS = 2 };
static const double seconds_for_a_shader = 0.25;

static int cycles_of(const Subject *subject, const char *method) {
  const char *folder = scratch_folder();
  save_text(path_in(folder, "a.warp"), subject->source);
  shell_output(folder,
               printed("\"$WARPC\" a.warp --std 450 --normals %s -o a.vert --fragment a.frag && "
                       "glslangValidator -V a.vert a.frag",
                       method));
  return radv_vertex_cycles(path_in(folder, "vert.spv"), path_in(folder, "frag.spv"));
}

void report_cycles(void) {
  print_table_head("GPU cycles", "Warp | Exact | Differences | None | Exact / differences");
  for (const Subject *subject = subjects(); subject->name; subject++) {
    int cycles[METHOD_COUNT];
    for (int i = 0; i < METHOD_COUNT; i++) cycles[i] = cycles_of(subject, normal_methods[i]);
    printf("| %s | %d | %d | %d | %.2f |\n", subject->name, cycles[WITH_EXACT],
           cycles[WITH_DIFFERENCES], cycles[WITH_NONE],
           (double)cycles[WITH_EXACT] / cycles[WITH_DIFFERENCES]);
  }
}

// Vertices a second in the fastest draw of the first `count` vertices of the open run. The driver
// compiles during the very first draw, so the clock starts after one.
static double best_rate(MesaRun run, int count) {
  run.vertex_count = 1;
  mesa_draw(&run);
  run.vertex_count = count;
  double best = INFINITY, deadline = now() + seconds_for_a_shader;
  for (int draw = 0; draw < FEWEST_DRAWS || now() < deadline; draw++) {
    double start = now();
    mesa_draw(&run);
    best = fmin(best, now() - start);
  }
  return count / best;
}

static void print_throughput(const Subject *subject, MesaRun run) {
  double small[METHOD_COUNT], large[METHOD_COUNT];
  set_defaults(&run, subject);
  for (int i = 0; i < METHOD_COUNT; i++) {
    const void *mark = pool_mark();
    run.shader = compiled_warp(subject->source, printed("--normals %s", normal_methods[i]));
    mesa_open(&run);
    small[i] = best_rate(run, SMALL_MESH);
    large[i] = best_rate(run, LARGE_MESH);
    mesa_close(&run);
    pool_release(mark);
  }
  printf("| %s | %.2f | %.2f | %.2f | %.2f |\n", subject->name,
         small[WITH_EXACT] / small[WITH_NONE], small[WITH_DIFFERENCES] / small[WITH_NONE],
         large[WITH_EXACT] / large[WITH_NONE], large[WITH_DIFFERENCES] / large[WITH_NONE]);
}

void report_throughput(void) {
  print_table_head(
      "Vertices a second on Mesa, as a share of the rate with no normals",
      printed("Warp | Exact, %d vertices | Differences | Exact, %d vertices | Differences",
              SMALL_MESH, LARGE_MESH));
  MesaRun run = scene_run(&skewed_scene, box_mesh(0, LARGE_MESH, 1));
  run.outputs[0].name = "gl_Position";
  run.outputs[1].name = "vNormal";
  for (const Subject *subject = subjects(); subject->name; subject++)
    print_throughput(subject, run);
}
