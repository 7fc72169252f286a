// Warps and templates written for release 1.0 still put vertices and normals where they did.
//
// Each file in v1/results has these lines, and comments that start with `# `:
//
//     $ COMMAND               prints a whole vertex shader; each must give all the outputs
//     uniform NAME NUMBERS    beside those that every shader is given
//     output NAME NUMBERS     vertex by vertex
#include <math.h>
#include <stdlib.h>

#include "../support/files.h"
#include "../support/shell.h"
#include "inputs.h"
#include "released.h"

#define TOLERANCE 1e-4 // relative, or absolute for numbers below 1

enum { MOST_NUMBERS = 16 * VERTEX_COUNT };

// Reads "NAME NUMBERS".
static MesaUniform parse_numbers(const char *text) {
  const char **words = split_at(text, " ");
  float *values = pool_allocate(MOST_NUMBERS * sizeof *values);
  int count = 0;
  for (const char **word = words + 1; *word; word++) {
    assert_true(count < MOST_NUMBERS);
    values[count++] = strtof(*word, NULL);
  }
  return (MesaUniform){words[0], count, values};
}

static MesaRun run_shader(const char *folder, const char *command, const char **lines) {
  MesaRun run = usual_inputs();
  int output_count = 0;
  for (const char **line = lines; *line; line++) {
    const char *uniform = after_prefix(*line, "uniform ");
    const char *output = after_prefix(*line, "output ");
    if (uniform) mesa_set_uniform(&run, parse_numbers(uniform));
    if (output) run.outputs[output_count++].name = parse_numbers(output).name;
  }
  assert_true(output_count > 0);
  // OpenGL has all of Vulkan's layout qualifiers but the descriptor set.
  run.shader = replaced(shell_output(folder, command), "set = 0, ", "");
  mesa_run(&run);
  return run;
}

static void compare_output(const char *command, const MesaOutput *got, MesaUniform stored) {
  assert_int_equal(stored.count, got->components * VERTEX_COUNT);
  for (int i = 0; i < stored.count; i++) {
    double expected = stored.values[i];
    double value = got->values[i];
    if (fabs(value - expected) <= TOLERANCE * fmax(1, fabs(expected))) continue;
    fail_test("%s\n%s[%d] at vertex %d is %.6g, and was %.6g", command, got->name,
              i % got->components, i / got->components, value, expected);
  }
}

static void compare_outputs(const char *command, const MesaOutput *got, const char **lines) {
  for (const char **line = lines; *line; line++) {
    const char *output = after_prefix(*line, "output ");
    if (output) compare_output(command, got++, parse_numbers(output));
  }
}

static const char *output_line(const MesaOutput *output) {
  const char *text = printed("output %s", output->name);
  for (int i = 0; i < output->components * VERTEX_COUNT; i++) {
    if (!isfinite(output->values[i])) fail_test("%s is not finite", output->name);
    text = printed("%s %.6g", text, output->values[i]);
  }
  return text;
}

// Replaces the outputs in `lines`, and in the file.
static void record(const char *path, const MesaOutput *got, const char **lines) {
  const char *text = "";
  for (const char **line = lines; *line; line++) {
    if (after_prefix(*line, "output ")) *line = output_line(got++);
    text = printed("%s%s\n", text, *line);
  }
  save_text(path, text);
}

static void gives_what_it_gave(void **state) {
  const char *path = *state;
  const char *folder = released_project();
  const char **lines = split_at(load_text(path), "\n");
  int shader_count = 0;
  for (const char **line = lines; *line; line++) {
    const char *command = after_prefix(*line, "$ ");
    if (!command) continue;
    MesaRun run = run_shader(folder, command, lines);
    if (is_recording() && shader_count == 0) record(path, run.outputs, lines);
    compare_outputs(command, run.outputs, lines);
    shader_count++;
  }
  assert_true(shader_count > 0);
}

int main(void) {
  choose_compiler();
  return test_each_file(RELEASED "/results/*.txt", gives_what_it_gave) != 0;
}
