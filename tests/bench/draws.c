// How long a driver takes to compile each shader, and to draw with it: on a GPU if there is one.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../mesa/scene.h"
#include "../support/process.h"
#include "parts.h"
#include "subjects.h"

enum { VERTICES = 500000, FEWEST_DRAWS = 3 };
static const double seconds_for_a_shader = 0.25;

typedef struct {
  double kilobytes, compile, draw; // the times are in milliseconds
} Timing;

// A driver may compile as late as the first draw.
static Timing time_shader(Subject subject, const char *flags, MesaRun run) {
  const void *mark = pool_mark();
  run.shader = compiled_warp(subject.source, flags);
  Timing timing = {(double)strlen(run.shader) / 1000, .draw = INFINITY};
  MesaRun single = run;
  single.vertex_count = 1;
  double start = now();
  mesa_run(&single);
  timing.compile = 1000 * (now() - start);

  mesa_open(&run);
  double deadline = now() + seconds_for_a_shader;
  for (int draw = 0; draw < FEWEST_DRAWS || now() < deadline; draw++) {
    start = now();
    mesa_draw(&run);
    timing.draw = fmin(timing.draw, 1000 * (now() - start));
  }
  mesa_close(&run);
  pool_release(mark);
  return timing;
}

static void report_normals(MesaRun run) {
  print_table_head(printed("Drawing %d vertices, in ms", VERTICES),
                   "Warp | No normals | Exact | Exact, precomputed | Differences | Driver compiles "
                   "exact | Differences");
  for (const Subject *subject = subjects(); subject->name; subject++) {
    MesaRun own = run;
    set_defaults(&own, subject);
    Timing none = time_shader(*subject, "--normals none", own);
    Timing exact = time_shader(*subject, "", own);
    Timing ahead = time_shader(*subject, "--precompute /dev/null", own);
    Timing differences = time_shader(*subject, "--normals differences", own);
    printf("| %s | %.3g | %.3g | %.3g | %.3g | %.0f | %.0f |\n", subject->name, none.draw,
           exact.draw, ahead.draw, differences.draw, exact.compile, differences.compile);
  }
}

static void report_loops(MesaRun run) {
  static const char *const forms[][2] = {
      {"kept", ""},
      {"flattened", "--flatten"},
      {"differences by hand", "--normals none --name w --template tests/bench/by_hand.vert"}};
  print_table_head("Loops", "Warp | Shader, kB | Driver compiles, ms | Draw, ms");
  for (const char **name = split_at("octaves waves march", " "); *name; name++)
    for (int i = 0; i < LENGTH_OF(forms); i++) {
      Timing timing =
          time_shader(subject_at(printed("tests/bench/warps/%s.warp", *name)), forms[i][1], run);
      printf("| %s, %s | %.1f | %.0f | %.3g |\n", *name, forms[i][0], timing.kilobytes,
             timing.compile, timing.draw);
    }
}

void report_draws(void) {
  setenv("USE_GPU", "1", 0);
  MesaRun run = scene_run(&skewed_scene, box_mesh(0, VERTICES, 1));
  run.invents = true;
  run.outputs[0].name = "gl_Position";
  run.outputs[1].name = "vNormal";
  // The driver's own start is no part of the first figure.
  time_shader((Subject){"", "vec3(0)"}, "", run);
  report_normals(run);
  report_loops(run);
  printf("\nDrawn by %s.\n", mesa_renderer());
}
