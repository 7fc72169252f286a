// Runs a warp's bounds on cells of a model's triangles.
#include "mesh/runner_parts.h"

// What differs between vertices comes as its lows and then its highs.
static Pass *pass_for_bounds(Runner *runner) {
  static const double texels[] = {0, 0, 0, 0, 1, 1, 1, 1};
  Pass *pass = &runner->bounds_pass;
  if (pass->graph) return pass;
  pass_for(runner, ROUTINE_POSITION); // which finds the feeds
  pass->graph = runner->bounds->graph;
  pass->reads = mark_inputs(runner, pass->graph);
  Evaluator *evaluator = start_evaluators(runner, pass, runner->bounds);
  for (int input = 0; input < runner->module->inputs.count; input++) {
    const Feed *feed = &runner->feeds[input];
    if (feed->texture) evaluator_bind(evaluator, input, texels);
    if (feed->values) evaluator_bind(evaluator, input, feed->values);
  }
  return pass;
}

// Two lanes for each cell: all of it, and its middle.
static void store_ranges(const Attribute *attribute, const double *otherwise, int size,
                         const Cell *cell, float *lanes) {
  float *whole = lanes, *middle = lanes + 2 * size;
  for (int i = 0; i < size; i++) {
    Vec3 ends = {otherwise[i], otherwise[i], otherwise[i]};
    if (attribute && i < attribute->width) {
      const float *at = attribute->values + (size_t)cell->first_vertex * attribute->width + i;
      Vec3 values = {at[0], at[attribute->width], at[2 * attribute->width]};
      ends = (Vec3){vec_dot(values, cell->corners[0]), vec_dot(values, cell->corners[1]),
                    vec_dot(values, cell->corners[2])};
    }
    whole[i] = (float)fmin(ends.x, fmin(ends.y, ends.z));
    whole[size + i] = (float)fmax(ends.x, fmax(ends.y, ends.z));
    middle[i] = middle[size + i] = (float)((ends.x + ends.y + ends.z) / 3);
  }
}

static void list_ranges(const Runner *runner, const Batch *batch, const Cell *cells, int count,
                        Arena *arena, Run *run) {
  for (int input = 0; input < runner->module->inputs.count; input++) {
    const Global *global = &runner->module->inputs.items[input];
    const Feed *feed = &runner->feeds[input];
    bool is_ranged = global->qualifier == QUALIFIER_ATTRIBUTE || input == INPUT_MODEL_MATRIX;
    if (!runner->bounds_pass.reads[input] || !is_ranged || !feed->values) continue;
    const Attribute *attribute =
        feed->attribute ? find_attribute(batch->vertices, feed->attribute) : NULL;
    int size = global->type->size;
    float *lanes = NEW_ARRAY(arena, float, (size_t)4 * size * count);
    for (size_t c = 0; c < (size_t)count; c++)
      store_ranges(attribute, feed->values, size, &cells[c], lanes + 4 * c * size);
    PUSH(arena, run->inputs, (VertexInput){input, lanes, 2 * size});
  }
}

void spread_bounds(void *user, const Batch *batch, const Cell *cells, int count, Vec3 *spreads) {
  enum { LOWS_OF_MOVE = RESULT_VARYINGS + 6, HIGHS_OF_MOVE = LOWS_OF_MOVE + 3 };
  Runner *runner = user;
  Pass *pass = pass_for_bounds(runner);
  set_uniforms(runner, batch);
  Arena *scratch = arena_create_child(runner->model->arena);
  Run run = {.end = 2 * count};
  list_ranges(runner, batch, cells, count, scratch, &run);
  float *lows = NEW_ARRAY(scratch, float, 3 * run.end),
        *highs = NEW_ARRAY(scratch, float, 3 * run.end);
  list_vector(pass, LOWS_OF_MOVE, lows, scratch, &run);
  list_vector(pass, HIGHS_OF_MOVE, highs, scratch, &run);
  run_vertices(&pass->evaluators, &run);
  for (int c = 0; c < count; c++) {
    Vec3 whole = vec_sub(vec_at(highs, 3, 2 * c), vec_at(lows, 3, 2 * c));
    spreads[c] = vec_sub(whole, vec_sub(vec_at(highs, 3, 2 * c + 1), vec_at(lows, 3, 2 * c + 1)));
  }
  arena_destroy(scratch);
  model_advance(runner->model, 0);
}
