// How far exact normals and finite differences are from the true normal.
#include <stdio.h>
#include <stdlib.h>

#include "../mesa/scene.h"
#include "../support/process.h"
#include "parts.h"
#include "subjects.h"

static const double scales[] = {0.01, 1, 100}, steps[] = {1e-1, 1e-2, 1e-3, 1e-4, 1e-5};

// The same points are repeated for each cell of the table, with its scale and step as attributes,
// so that Mesa compiles each shader only once.
enum { POINTS = 1000, CELLS = LENGTH_OF(scales) * LENGTH_OF(steps), VERTICES = POINTS * CELLS };

static MesaRun run_of_all_cells(void) {
  Mesh points = box_mesh(0, POINTS, 1), mesh = {pool_allocate(VERTICES * sizeof(Vertex)), VERTICES};
  float *scale = pool_allocate(VERTICES * sizeof *scale),
        *step = pool_allocate(VERTICES * sizeof *step);
  for (int i = 0; i < VERTICES; i++) {
    scale[i] = (float)scales[i / POINTS / LENGTH_OF(steps)];
    step[i] = (float)steps[i / POINTS % LENGTH_OF(steps)];
    mesh.vertices[i] = points.vertices[i % POINTS];
    mesh.vertices[i].position = times(scale[i], mesh.vertices[i].position);
  }
  MesaRun run = scene_run(&plain_scene, mesh);
  mesa_add_attribute(&run, (MesaAttribute){"meshScale", 1, scale});
  mesa_add_attribute(&run, (MesaAttribute){"uDifferenceStep", 1, step});
  run.outputs[0].name = "vNormal";
  return run;
}

// The warp is scaled with the mesh, as it would be in a project that works in other units.
static MesaOutput normals_of(const Subject *subject, MesaRun run, const char *flags) {
  const char *source = printed("uniform float meshScale;\nposition /= meshScale;\n%s\n"
                               "position = meshScale * (position + offset);\noffset = vec3(0);\n",
                               subject->source);
  run.shader = compiled_warp(source, flags);
  for (const char **name = split_at("meshScale uDifferenceStep", " "); *name; name++)
    run.shader =
        replaced(run.shader, printed("uniform float %s;", *name), printed("in float %s;", *name));
  mesa_run(&run);
  return run.outputs[0];
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// The 99th percentile, since at a kink or a fold no method has one right answer.
static void print_degrees(const MesaOutput *normals, const MesaOutput *truth, int cell) {
  double errors[POINTS];
  for (int i = 0, vertex = cell * POINTS; i < POINTS; i++, vertex++)
    errors[i] = fmin(degrees_between(output_at(normals, vertex), output_at(truth, vertex)), 180);
  qsort(errors, POINTS, sizeof *errors, ascending);
  double degrees = errors[POINTS * 99 / 100];
  printf(" %.*f |", degrees > 0 ? (int)clamped(1 - floor(log10(degrees)), 0, 6) : 0, degrees);
}

static void print_accuracy(const Subject *subject, MesaRun run) {
  set_defaults(&run, subject);
  MesaOutput truth = normals_of(
      subject, run, "--template tests/bench/reference.vert --std 330 --normals none --no-validate");
  MesaOutput exact = normals_of(subject, run, "");
  MesaOutput differences = normals_of(subject, run, "--template tests/bench/differences.vert");
  for (int row = 0; row < LENGTH_OF(scales); row++) {
    printf("| %s | %g |", row == 0 ? subject->name : "", scales[row]);
    print_degrees(&exact, &truth, row * LENGTH_OF(steps));
    for (int i = 0; i < LENGTH_OF(steps); i++)
      print_degrees(&differences, &truth, row * LENGTH_OF(steps) + i);
    printf("\n");
  }
}

void report_accuracy(void) {
  // Speed does not matter here, and LLVM is slow to optimise the reference.
  setenv("GALLIVM_PERF", "nopt", 1);
  const char *columns = "Warp | Mesh scale | Exact";
  for (int i = 0; i < LENGTH_OF(steps); i++) columns = printed("%s | Step %g", columns, steps[i]);
  print_table_head("Error of the normal, in degrees", columns);
  MesaRun run = run_of_all_cells();
  Subject chosen[] = {subject_at("docs/examples/twist.warp"),
                      subject_at("docs/examples/blob.warp")};
  for (int i = 0; i < LENGTH_OF(chosen); i++) print_accuracy(&chosen[i], run);
}
