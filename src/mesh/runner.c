#include "mesh/runner.h"

#include <string.h>

#include "derive/normal.h"
#include "mesh/runner_parts.h"
#include "mesh/supply.h"

enum { FEWEST_MOMENTS = 32, MOMENTS_A_SECOND = 16, MOST_MOMENTS = 256 };
enum { VERTICES_WORTH_A_SEARCH = 200000 }; // for the cheapest way to the normal

const bool *mark_inputs(const Runner *runner, const Graph *graph) {
  bool *reads = NEW_ARRAY(runner->model->arena, bool, runner->module->inputs.count);
  const int *uses = count_uses(graph, graph->arena);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (uses[id] && node_at(graph, id)->op == OP_INPUT)
      reads[node_at(graph, id)->input.index] = true;
  return reads;
}

static void store_matrix(double *values, Transform transform) {
  const Vec3 columns[] = {transform.x, transform.y, transform.z, transform.origin};
  for (int i = 0; i < 4; i++) {
    const double column[] = {columns[i].x, columns[i].y, columns[i].z, i == 3};
    memcpy(values + 4 * i, column, sizeof column);
  }
}

// A model is one instance, and a batch brings its own frame and slopes.
static void find_attribute_feed(const Runner *runner, int input, Feed *feed) {
  static const char *const frame[] = {
      [INPUT_POSITION] = "POSITION", [INPUT_NORMAL] = "NORMAL", [INPUT_TANGENT] = "TANGENT"};
  const Module *module = runner->module;
  const Global *global = &module->inputs.items[input];
  if (is_builtin_input(input) && builtin_inputs[input].is_from_gpu) return;
  if (is_builtin_input(input) && builtin_inputs[input].is_in_frame) {
    feed->attribute = frame[input];
  } else if (holds_slopes(module, input)) {
    feed->attribute = slopes_name(runner->model->arena, module, input);
  } else if (equal(global->name, "instanceMatrix") && global->type == type_matrix(4, 4)) {
    store_matrix(feed->values, transform_identity());
  } else {
    feed->attribute = require_attribute(runner->model, module, input);
    if (module->is_in_world && feed->attribute && equal(feed->attribute, "TANGENT"))
      error(runner->model->context, global->location,
            "a warp in world space cannot read the model's tangents");
  }
}

static void find_feed(const Runner *runner, int input) {
  const Global *global = &runner->module->inputs.items[input];
  Feed *feed = &runner->feeds[input];
  if (feed->is_found) return;
  feed->is_found = true;
  if (global->type->kind == TYPE_SAMPLER) {
    feed->texture = require_texture(runner->model, runner->options, global);
  } else if (global->qualifier == QUALIFIER_ATTRIBUTE) {
    feed->values = NEW_ARRAY(runner->model->arena, double, global->type->size);
    for (int i = 0; i < global->type->size; i++) feed->values[i] = value_when_missing(global, i);
    find_attribute_feed(runner, input, feed);
  } else if (is_clock(input) || input == INPUT_MODEL_MATRIX) {
    feed->values = NEW_ARRAY(runner->model->arena, double, global->type->size);
    if (is_clock(input)) require_same_clock(runner->model->context, runner->options, global);
  } else {
    require_value(runner->model->context, global);
  }
}

Evaluator *start_evaluators(const Runner *runner, Pass *pass, const Module *module) {
  Arena *arena = runner->model->arena;
  Evaluator *evaluator = evaluator_for_results(pass->graph, arena);
  evaluator_bind_module(evaluator, module);
  int threads = runner->options->threads > 0 ? runner->options->threads : core_count();
  pass->evaluators =
      (Evaluators){arena, {evaluator}, threads < MOST_THREADS ? threads : MOST_THREADS};
  return evaluator;
}

Pass *pass_for(Runner *runner, RoutineKind kind) {
  Pass *pass = &runner->passes[kind];
  if (pass->graph) return pass;
  const Module *module = runner->module;
  DeriveOptions how = {kind, runner->options->normals, runner->options->step};
  how.is_hasty = runner->model->size.vertices < VERTICES_WORTH_A_SEARCH;
  pass->graph = derive_routine(module->graph, how);
  check_operation_count(pass->graph);
  pass->reads = mark_inputs(runner, pass->graph);
  Evaluator *evaluator = start_evaluators(runner, pass, module);
  for (int input = 0; input < module->inputs.count; input++) {
    if (!pass->reads[input]) continue;
    find_feed(runner, input);
    const Feed *feed = &runner->feeds[input];
    if (feed->values) evaluator_bind(evaluator, input, feed->values);
    if (feed->texture) evaluator_bind_texture(evaluator, input, feed->texture);
  }
  if (runner->model->context->error_count) stop(runner->model->context);
  return pass;
}

void set_uniforms(const Runner *runner, const Batch *batch) {
  const Feed *feeds = runner->feeds;
  double seconds = batch->seconds;
  if (feeds[INPUT_TIME].values) *feeds[INPUT_TIME].values = seconds;
  if (feeds[INPUT_MILLIS].values) *feeds[INPUT_MILLIS].values = 1000 * seconds;
  if (feeds[INPUT_MODEL_MATRIX].values)
    store_matrix(feeds[INPUT_MODEL_MATRIX].values, batch->model_matrix);
}

static void list_inputs(const Runner *runner, const Pass *pass, const Primitive *vertices,
                        Arena *arena, Run *run) {
  if (pass->reads[INPUT_VERTEX_ID])
    PUSH(arena, run->inputs, (VertexInput){INPUT_VERTEX_ID, NULL, 1});
  for (int input = 0; input < runner->module->inputs.count; input++) {
    const Feed *feed = &runner->feeds[input];
    if (!pass->reads[input] || !feed->attribute) continue;
    const Attribute *found = find_attribute(vertices, feed->attribute);
    Attribute attribute = found ? *found : (Attribute){0};
    PUSH(arena, run->inputs, (VertexInput){input, attribute.values, attribute.width});
  }
}

// With --normals none there is no result, and a zero keeps the old direction.
void list_vector(const Pass *pass, int result, float *values, Arena *arena, Run *run) {
  for (int i = 0; values && i < 3; i++)
    PUSH(arena, run->outputs, (Output){pass->graph->results.items[result + i], values + i, 3});
}

static void move(void *user, const Batch *batch) {
  const double seconds_between_reports = 0.1;
  Runner *runner = user;
  RoutineKind kind = batch->normals ? ROUTINE_NORMAL : ROUTINE_POSITION;
  Pass *pass = pass_for(runner, batch->tangents ? ROUTINE_TANGENT : kind);
  set_uniforms(runner, batch);
  Arena *scratch = arena_create_child(runner->model->arena);
  Run run = {0};
  list_inputs(runner, pass, batch->vertices, scratch, &run);
  list_vector(pass, RESULT_POSITION, batch->positions, scratch, &run);
  list_vector(pass, RESULT_NORMAL, batch->normals, scratch, &run);
  list_vector(pass, RESULT_TANGENT, batch->tangents, scratch, &run);
  for (int count = batch->vertices->vertex_count; run.end < count;) {
    run.first = run.end;
    run.end += vertices_in(&pass->evaluators, seconds_between_reports, count - run.first);
    run_vertices(&pass->evaluators, &run);
    model_advance(runner->model, run.end - run.first);
  }
  arena_destroy(scratch);
}

static double count_texels(void *user) {
  const Runner *runner = user;
  double most = 0;
  for (int input = 0; input < runner->module->inputs.count; input++) {
    const Texture *texture = runner->feeds[input].texture;
    if (texture) most = fmax(most, (double)texture->width * texture->height);
  }
  return most;
}

static const bool *inputs_of_position(const Runner *runner) {
  DeriveOptions how = {ROUTINE_POSITION, runner->options->normals, runner->options->step};
  Graph *graph = derive_routine(runner->module->graph, how);
  const bool *reads = mark_inputs(runner, graph);
  graph_destroy(graph);
  return reads;
}

static bool reads_clock(const Runner *runner) {
  const bool *reads = inputs_of_position(runner);
  return reads[INPUT_TIME] || reads[INPUT_MILLIS];
}

MeshWarp warp_for_model(Model *model, const Module *module, const Module *bounds,
                        const WarpcOptions *options) {
  Runner *runner = NEW(model->arena, Runner);
  *runner = (Runner){model, module, options, NEW_ARRAY(model->arena, Feed, module->inputs.count)};
  const bool *reads = inputs_of_position(runner);
  runner->bounds = bounds;
  MeshWarp warp = {move, bounds ? spread_bounds : NULL, runner, module->is_in_world,
                   reads[INPUT_MODEL_MATRIX]};
  warp.count_texels = count_texels;
  for (int input = 0; input < module->inputs.count; input++) {
    bool is_attribute = module->inputs.items[input].qualifier == QUALIFIER_ATTRIBUTE;
    warp.can_tear |= reads[input] && is_attribute && input != INPUT_POSITION;
  }
  warp.sloped = list_sloped(model, module);
  return warp;
}

static void refuse_vertex_data(const Runner *runner, const bool *reads) {
  Context *context = runner->model->context;
  const Module *module = runner->module;
  if (reads[INPUT_VERTEX_ID])
    fatal(context, module->inputs.items[INPUT_VERTEX_ID].first_use,
          "--tolerance cannot follow a warp that reads gl_VertexID, since new vertices change it");
  for (int input = 0; input < module->inputs.count; input++)
    if (reads[input] && holds_slopes(module, input))
      fatal(context, NOWHERE,
            "--tolerance cannot follow this warp: through 'gradient', the position rests on slopes "
            "from the mesh, and new vertices change those");
}

static const char CLOCK_ADVICE[] = "if a uniform is the clock, add --set NAME=time";

// The start, steps of the golden ratio, which keep in time with no wave, and the frames or the end.
Moments plan_refinement(const MeshWarp *warp) {
  Runner *runner = warp->user;
  Arena *arena = runner->model->arena;
  refuse_vertex_data(runner, pass_for(runner, ROUTINE_POSITION)->reads);
  double duration = runner->options->duration;
  Moments moments = {0};
  PUSH(arena, moments, 0);
  if (duration == 0) return moments;
  if (!reads_clock(runner)) {
    warning(runner->model->context, NOWHERE,
            "--during does nothing, since the position does not change with 'time'");
    note(runner->model->context, NOWHERE, CLOCK_ADVICE);
    return moments;
  }
  int count = (int)fmin(fmax(duration * MOMENTS_A_SECOND, FEWEST_MOMENTS), MOST_MOMENTS);
  for (int i = 1; i < count - 1; i++)
    PUSH(arena, moments, duration * fmod(i * 0.6180339887498949, 1));
  int frames = runner->options->frames ? runner->options->frames : 1;
  for (int frame = 1; frame <= frames; frame++) PUSH(arena, moments, duration * frame / frames);
  return moments;
}

void require_clock(const MeshWarp *warp) {
  const Runner *runner = warp->user;
  if (reads_clock(runner)) return;
  Context *context = runner->model->context;
  error(context, NOWHERE, "--frames has nothing to show: the position does not change with 'time'");
  note(context, NOWHERE, CLOCK_ADVICE);
  stop(context);
}

// An attribute of the warp's own may be one that the engine gives each instance.
void check_sloped(const MeshWarp *warp) {
  const Runner *runner = warp->user;
  const Module *module = runner->module;
  for (int i = 0; i < warp->sloped.count; i++) {
    const SlopeEntry *entry = &module->graph->slopes->entries.items[i];
    if (i && entry[-1].input == entry->input) continue;
    if (is_builtin_input(entry->input) || attribute_for(runner->model, module, entry->input))
      find_feed(runner, entry->input);
    else
      model_warn(runner->model, "there is no attribute %s, so '%s' is taken to have no slope",
                 warp->sloped.items[i].attribute, module->inputs.items[entry->input].name);
  }
  if (runner->model->context->error_count) stop(runner->model->context);
}
