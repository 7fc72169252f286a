// The benchmark: runs the parts that the arguments name, or all.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "../support/shell.h"
#include "parts.h"

static const struct {
  const char *name;
  void (*report)(void);
} parts[] = {
    {"cycles", report_cycles},     {"draws", report_draws},   {"accuracy", report_accuracy},
    {"compiler", report_compiler}, {"meshes", report_meshes},
};

void print_table_head(const char *title, const char *columns) {
  printf("\n### %s\n\n| %s |\n|---|", title, columns);
  while ((columns = strchr(columns + 1, '|'))) printf("--:|");
  printf("\n");
}

double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static int compare_doubles(const void *a, const void *b) {
  double left = *(const double *)a, right = *(const double *)b;
  return (left > right) - (left < right);
}

double median(double *values, int count) {
  qsort(values, count, sizeof *values, compare_doubles);
  return values[count / 2];
}

static void print_machine(void) {
  const char *processor = shell_output(NULL, "lscpu | sed -n 's/^Model name: *//p;' | head -n 1");
  const char *glslang = shell_output(NULL, "glslangValidator --version | sed 's/.*://;q'");
  const char *cores = shell_output(NULL, "nproc");
  printf("\nMeasured on %s cores of %s, with glslang %s.\n", replaced(cores, "\n", ""),
         replaced(processor, "\n", ""), replaced(glslang, "\n", ""));
}

static int part_named(const char *name) {
  for (int i = 0; i < LENGTH_OF(parts); i++)
    if (strcmp(parts[i].name, name) == 0) return i;
  fail_test("'%s' is not one of: cycles draws accuracy compiler meshes", name);
}

// Each part gets a process of its own, since Mesa reads its settings once and is slow to fork with.
static bool run_apart(void (*report)(void)) {
  pid_t child = fork();
  if (child == 0) {
    report();
    exit(EXIT_SUCCESS);
  }
  int status = 0;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

int main(int count, char **arguments) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  bool is_wanted[LENGTH_OF(parts)] = {false};
  for (int i = 1; i < count; i++) is_wanted[part_named(arguments[i])] = true;
  for (int i = 0; i < LENGTH_OF(parts); i++)
    if ((count == 1 || is_wanted[i]) && !run_apart(parts[i].report)) return EXIT_FAILURE;
  print_machine();
  return EXIT_SUCCESS;
}
