// The way for a whole shader that comes back as itself. As far as lowering it is a warp's. Then its
// two stages, and each library function that it calls, go through the later stages as warps of
// their own, and their code is put into the author's text.
#include "derive/mesh_slopes.h"
#include "driver/compile.h"
#include "ir/inline.h"
#include "ir/rebuild.h"
#include "optimise/passes.h"

// A graph whose varyings are these of the whole's results.
static Graph *with_results(const Graph *whole, int first, int count, bool has_position) {
  Graph *graph = copy_graph(whole);
  NodeId *results = graph->results.items;
  for (int i = 0; i < count; i++) results[RESULT_VARYINGS + i] = results[first + i];
  for (int i = 0; !has_position && i < 3; i++) results[RESULT_POSITION + i] = number(graph, 0);
  graph->results.count = RESULT_VARYINGS + count;
  advance(&graph, copy_graph(graph));
  return graph;
}

static void keep_mesh_direction(Graph *graph, int result, int direction) {
  for (int i = 0; i < 3; i++)
    graph->results.items[result + i] = input(graph, direction, i, SCALAR_FLOAT);
}

// Takes over the graph. The position is dropped, since what is drawn is among the varyings.
static Graph *finish_graph(Compilation *compilation, Module module, Graph *values,
                           RoutineKind kind) {
  const WarpcOptions *options = compilation->options;
  module.graph = values;
  settle_values(compilation, &module);
  Graph *graph = derive_routine(
      module.graph, (DeriveOptions){kind, normals_of(compilation, &module), options->step});
  graph_destroy(module.graph);
  if (has_wide_function(graph)) advance(&graph, inline_functions(graph));
  for (int i = 0; i < 3; i++) graph->results.items[RESULT_POSITION + i] = 0;
  if (kind != ROUTINE_POSITION && !graph->results.items[RESULT_NORMAL])
    keep_mesh_direction(graph, RESULT_NORMAL, INPUT_NORMAL);
  if (kind == ROUTINE_TANGENT && !graph->results.items[RESULT_TANGENT])
    keep_mesh_direction(graph, RESULT_TANGENT, INPUT_TANGENT);
  advance(&graph, copy_graph(graph));
  finish_phase(compilation, PHASE_DERIVE);
  return graph;
}

static void write_library(Compilation *compilation, Mending *mending) {
  for (int i = 0; i < mending->shader->sites.count; i++) {
    const Site *site = mending->shader->sites.items[i];
    if (site->kind != SITE_FUNCTION) continue;
    Graph *graph =
        with_results(mending->module->graph, site->first_result, site->result->size, false);
    graph = finish_graph(compilation, *mending->module, graph, ROUTINE_POSITION);
    write_library_function(mending, i, graph);
    graph_destroy(graph);
    finish_phase(compilation, PHASE_EMIT);
  }
}

static void write_code(Compilation *compilation, Mending *mending) {
  const Shader *shader = mending->shader;
  const Module *module = mending->module;
  RoutineKind kind = shader->needs_normal ? ROUTINE_NORMAL : ROUTINE_POSITION;
  if (shader->needs_tangent) kind = ROUTINE_TANGENT;
  Graph *first =
      with_results(module->graph, RESULT_VARYINGS, shader->first_stage_results - RESULT_VARYINGS,
                   kind != ROUTINE_POSITION);
  first = finish_graph(compilation, *module, first, kind);
  Graph *second = run_passes(shader->second_stage, structure_passes);
  second = finish_graph(compilation, *module, second, ROUTINE_POSITION);
  write_stages(mending, first, second);
  graph_destroy(first);
  graph_destroy(second);
  finish_phase(compilation, PHASE_EMIT);
}

Mending mend(Compilation *compilation, Program *program) {
  const WarpcOptions *options = compilation->options;
  program->shader->is_mended = true;
  program->shader->has_mesh_slopes = options->slopes == WARPC_SLOPES_MESH;
  Mending mending = {&compilation->context, program,
                     program->shader,       lower_program(compilation, program),
                     options->name,         options->definitions,
                     depth_for(options),    options->cites_source};
  if (program->shader->has_mesh_slopes) plan_mesh_slopes(mending.module);
  begin_mending(&mending);
  write_library(compilation, &mending);
  write_code(compilation, &mending);
  return mending;
}

static void check_options(Context *context, const WarpcOptions *options) {
  const char *flag = options->settings.count ? "--set" : NULL;
  if (!equal(options->language, language_at(0)->name)) flag = "--std";
  if (options->space != WARPC_SPACE_AS_WRITTEN) flag = "--space";
  if (options->template_text.bytes) flag = "--template";
  if (!flag) return;
  error(context, NOWHERE, "the shader target keeps the shader's own text, so it cannot take %s",
        flag);
  note(context, NOWHERE, "to have a new shader written, add -t vertex");
}

void compile_shader(Compilation *compilation, Program *program) {
  Context *context = &compilation->context;
  const WarpcOptions *options = compilation->options;
  WarpcResult *result = &compilation->result;
  check_options(context, options);
  if (context->error_count) stop(context);

  Mending mending = mend(compilation, program);
  follow_engine_macros(compilation, &mending);
  if (context->warnings_are_errors && context->warning_count) stop(context);
  const char *text = mended_text(&mending, TEXT_WHOLE, "");
  Text *dump = begin_dump(context, "fill");
  if (dump) text_add(dump, text);
  finish_phase(compilation, PHASE_EMIT);

  result->operations = mending.code.operations;
  result->status = options->validate ? validate_mending(options->validate, &mending) : WARPC_DONE;
  finish_phase(compilation, PHASE_VALIDATE);
  if (result->status != WARPC_DONE) return;
  result->output = text;
  result->reflection = reflect_mending(&mending);
}
