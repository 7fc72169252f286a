// How long a driver takes to compile each shader, and to draw with it: on a GPU if there is one.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../mesa/scene.h"
#include "../support/process.h"
#include "parts.h"
#include "subjects.h"

enum { VERTICES = 500000, ROUNDS = 7, DRAWS_IN_A_ROUND = 3, MOST_FORMS = 4 };

typedef struct {
  double kilobytes, compile, draw; // the times are in milliseconds
} Timing;

// A driver may compile as late as the first draw.
static double time_compile(MesaRun run) {
  run.vertex_count = 1;
  double start = now();
  mesa_run(&run);
  return 1000 * (now() - start);
}

static double time_draw(MesaRun run) {
  double fastest = INFINITY;
  mesa_open(&run);
  for (int draw = 0; draw < DRAWS_IN_A_ROUND; draw++) {
    double start = now();
    mesa_draw(&run);
    fastest = fmin(fastest, 1000 * (now() - start));
  }
  mesa_close(&run);
  return fastest;
}

// The forms of one warp take turns, so that a busy spell slows them all.
static void time_forms(Subject subject, const char *const *flags, int count, MesaRun run,
                       Timing *timings) {
  const char *shaders[MOST_FORMS];
  double compiles[MOST_FORMS][ROUNDS], draws[MOST_FORMS][ROUNDS];
  for (int i = 0; i < count; i++) shaders[i] = compiled_warp(subject.source, flags[i]);
  for (int round = 0; round < ROUNDS; round++)
    for (int i = 0; i < count; i++) {
      const void *mark = pool_mark();
      run.shader = shaders[i];
      compiles[i][round] = time_compile(run);
      draws[i][round] = time_draw(run);
      pool_release(mark);
    }
  for (int i = 0; i < count; i++)
    timings[i] = (Timing){(double)strlen(shaders[i]) / 1000, median(compiles[i], ROUNDS),
                          median(draws[i], ROUNDS)};
}

static void report_normals(MesaRun run) {
  enum { NONE, EXACT, PRECOMPUTED, DIFFERENCES };
  static const char *const flags[] = {"--normals none", "", "--precompute /dev/null",
                                      "--normals differences"};
  print_table_head(printed("Drawing %d vertices, in ms", VERTICES),
                   "Warp | No normals | Exact | Exact, precomputed | Differences | Driver compiles "
                   "exact | Differences");
  // The last takes a software driver many seconds to compile.
  for (const Subject *subject = subjects(); subject[1].name; subject++) {
    MesaRun own = run;
    set_defaults(&own, subject);
    Timing of[LENGTH_OF(flags)];
    time_forms(*subject, flags, LENGTH_OF(flags), own, of);
    printf("| %s | %.3g | %.3g | %.3g | %.3g | %.0f | %.0f |\n", subject->name, of[NONE].draw,
           of[EXACT].draw, of[PRECOMPUTED].draw, of[DIFFERENCES].draw, of[EXACT].compile,
           of[DIFFERENCES].compile);
  }
}

static void report_loops(MesaRun run) {
  static const char *const forms[] = {"kept", "flattened", "differences by hand"};
  static const char *const flags[] = {
      "", "--flatten", "--normals none --name w --template tests/bench/by_hand.vert"};
  print_table_head("Loops", "Warp | Shader, kB | Driver compiles, ms | Draw, ms");
  for (const char **name = split_at("octaves waves march", " "); *name; name++) {
    Subject subject = subject_at(printed("tests/bench/warps/%s.warp", *name));
    assert_contains(compiled_warp(subject.source, ""), "for (");
    Timing of[LENGTH_OF(flags)];
    time_forms(subject, flags, LENGTH_OF(flags), run, of);
    for (int i = 0; i < LENGTH_OF(flags); i++)
      printf("| %s, %s | %.1f | %.0f | %.3g |\n", *name, forms[i], of[i].kilobytes, of[i].compile,
             of[i].draw);
  }
}

void report_draws(void) {
  setenv("USE_GPU", "1", 0);
  MesaRun run = scene_run(&skewed_scene, box_mesh(0, VERTICES, 1));
  run.invents = true;
  // Clipping takes time even with no rasterising, so every vertex is put well inside the view.
  static const float far_off[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1e6f};
  mesa_set_uniform(&run, (MesaUniform){"uProjectionMatrix", 16, far_off});
  run.outputs[0].name = "gl_Position";
  run.outputs[1].name = "vNormal";
  report_normals(run);
  report_loops(run);
  printf("\nDrawn by %s.\n", mesa_renderer());
}
