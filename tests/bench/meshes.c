// Baking and preparing, beside Assimp's converting the same file; heavy warps, beside the same as
// C; and refining.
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

static double least_seconds(const char *folder, const char *line) {
  double least = INFINITY;
  for (int round = 0; round < ROUNDS; round++) {
    double start = children_seconds();
    shell_output(folder, line);
    least = fmin(least, children_seconds() - start);
  }
  return least;
}

// With no argument it only makes the torus's vertices, and that time is taken off.
static const char IN_C[] =
    "#include <stdio.h>\n#include \"w.h\"\nint main(int count, char **words) {\n  float sum = 0;\n"
    "  for (int i = 0; i <= 1000; i++) for (int j = 0; j <= 500; j++) {\n"
    "    float u = 6.2831853f * i / 1000, v = 6.2831853f * j / 500;\n"
    "    float n[] = {cosf(v) * cosf(u), cosf(v) * sinf(u), sinf(v)};\n"
    "    float p[] = {cosf(u) + 0.4f * n[0], sinf(u) + 0.4f * n[1], 0.4f * n[2]};\n"
    "    if (count > 1) w_normal(p, n);\n"
    "    for (int k = 0; k < 3; k++) sum += p[k] + n[k];\n  }\n  return printf(\"%f\", sum) < "
    "0;\n}\n";

// The folder has the largest torus.
static void report_heavy_warps(const char *folder) {
  static const char *const warps[][2] = {
      {"six octaves", "offset.y = 0.2 * fbm(3 * position, 6);"},
      {"a march", "for (int i = 0; i < 64; i++) { float d = length(position - 0.2 * sin(3 * "
                  "position.yzx)) - 0.5;"
                  " if (d < 0.01) break; position *= 1 - 0.1 * d; }"},
      {"20 spirals", "for (int i = 1; i <= 20; i++) offset.z += exp(-i * dot(position, position)) *"
                     " sin(i * atan(position.y, position.x) + log(length(position)));"}};
  print_table_head("Heavy warps", "Warp | Bake, ms | As C, ms | Bake / C");
  save_text(path_in(folder, "w.c"), IN_C);
  double light =
      least_seconds(folder, "\"$WARPC\" -e 'offset.x = position.y;' --mesh in.glb -o out.glb");
  for (int i = 0; i < LENGTH_OF(warps); i++) {
    save_text(path_in(folder, "w.warp"), warps[i][1]);
    shell_output(
        folder,
        "\"$WARPC\" w.warp -t function --std c -o w.h && cc -O2 -ffp-contract=off w.c -lm -o w");
    double heavy = least_seconds(folder, "\"$WARPC\" -w w.warp --mesh in.glb -o out.glb");
    double in_c = least_seconds(folder, "./w warp") - least_seconds(folder, "./w");
    double added = heavy - light;
    printf("| %s | %.0f | %.0f | %.2f |\n", warps[i][0], 1000 * added, 1000 * in_c, added / in_c);
  }
}

static void report_refining(const char *folder) {
  static const char *const cases[][3] = {
      {"one wave", "offset.z = 0.2 * sin(4 * position.x);", "--tolerance 0.001"},
      {"a narrow bump", "offset.z = falloff(distance(position.xy, vec2(0.9, 0.3)), 0.002);",
       "--tolerance 0.01"},
      {"four octaves", "0.2 * normal * fbm(2 * position + 0.5 * time, 4)", "--tolerance 0.01"},
      {"the same for 6.3 seconds", "0.2 * normal * fbm(2 * position + 0.5 * time, 4)",
       "--tolerance 0.01 --during 6.3"}};
  print_table_head("Refining", "Warp | Triangles | ms");
  write_torus(path_in(folder, "in.obj"), 25, 20);
  for (int i = 0; i < LENGTH_OF(cases); i++) {
    double cost = least_seconds(
        folder, printed("\"$WARPC\" -w -e '%s' %s --mesh in.obj -t prepare -o out.gltf",
                        cases[i][1], cases[i][2]));
    const char *count = shell_output(
        folder, "jq -j '.accessors[.meshes[0].primitives[0].indices].count / 3' out.gltf");
    printf("| %s | %s | %.0f |\n", cases[i][0], count, 1000 * cost);
  }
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
  report_heavy_warps(folder);
  report_refining(folder);
}
