// Baking and preparing, beside Assimp's converting the same file.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "../support/files.h"
#include "../support/shell.h"
#include "parts.h"

enum { ROUNDS = 3 };
static const double tau = 6.283185307179586;

static void write_vertex(FILE *file, double u, double v) {
  double normal[] = {cos(tau * v) * cos(tau * u), cos(tau * v) * sin(tau * u), sin(tau * v)};
  fprintf(file, "v %f %f %f\nvt %f %f\nvn %f %f %f\n", cos(tau * u) + 0.4 * normal[0],
          sin(tau * u) + 0.4 * normal[1], 0.4 * normal[2], u, v, normal[0], normal[1], normal[2]);
}

static void write_triangle(FILE *file, int a, int b, int c) {
  fprintf(file, "f %d/%d/%d %d/%d/%d %d/%d/%d\n", a, a, a, b, b, b, c, c, c);
}

static void write_torus(const char *path, int columns, int rows) {
  FILE *file = fopen(path, "w");
  if (!file) fail_test("cannot write %s", path);
  for (int i = 0; i <= columns; i++)
    for (int j = 0; j <= rows; j++) write_vertex(file, (double)i / columns, (double)j / rows);
  for (int i = 0; i < columns; i++)
    for (int j = 0; j < rows; j++) {
      int here = 1 + i * (rows + 1) + j, next = here + rows + 1;
      write_triangle(file, here, next, next + 1);
      write_triangle(file, here, next + 1, here + 1);
    }
  if (fclose(file) != 0) fail_test("cannot write %s", path);
}

static double children_seconds(void) {
  struct rusage usage;
  getrusage(RUSAGE_CHILDREN, &usage);
  return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

// They take turns, so that a busy spell slows them all.
static void print_row(const char *folder, const char *format, int triangles) {
  const char *warpc = printed("\"$WARPC\" ribs.warp --mesh in.%s", format);
  const char *lines[] = {printed("%s -o out.%s", warpc, format),
                         printed("%s -t prepare -o out.glb", warpc),
                         printed("assimp export in.%s other.%s", format, format)};
  double seconds[] = {INFINITY, INFINITY, INFINITY}, megabytes[3];
  for (int round = 0; round < ROUNDS; round++)
    for (int i = 0; i < LENGTH_OF(lines); i++) {
      double start = children_seconds();
      const char *size = shell_output(folder, printed("env time -f %%M %s 2>&1 >log", lines[i]));
      seconds[i] = fmin(seconds[i], children_seconds() - start);
      megabytes[i] = strtod(size, NULL) * 1024 / 1e6;
    }
  printf("| %s | %d |", format, triangles);
  for (int i = 0; i < LENGTH_OF(lines); i++)
    printf(" %.0f | %.0f |", 1000 * seconds[i], megabytes[i]);
  printf(" %.2f |\n", seconds[0] / seconds[2]);
}

void report_meshes(void) {
  static const int grids[][2] = {{100, 50}, {250, 200}, {1000, 500}};
  print_table_head("Baking", "Format | Triangles | Bake, ms | MB | Prepare, ms | MB | Assimp, ms | "
                             "MB | Bake / Assimp");
  const char *folder = scratch_folder();
  save_text(path_in(folder, "ribs.warp"), load_text("tests/bench/warps/ribs.warp"));
  for (int i = 0; i < LENGTH_OF(grids); i++) {
    write_torus(path_in(folder, "in.obj"), grids[i][0], grids[i][1]);
    shell_output(folder, "\"$WARPC\" -e 'vec3(0)' --mesh in.obj -o in.glb");
    print_row(folder, "glb", 2 * grids[i][0] * grids[i][1]);
    print_row(folder, "obj", 2 * grids[i][0] * grids[i][1]);
  }
}
