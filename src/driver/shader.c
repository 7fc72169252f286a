// The way for a whole shader that comes back as itself. As far as lowering it is a warp's. Then
// each site goes through the later stages as a warp of its own, and its code is put into the
// author's text.
#include "derive/mesh_slopes.h"
#include "driver/compile.h"
#include "ir/inline.h"
#include "ir/rebuild.h"

// A module whose position is the site's surface, or whose varyings are its value.
static Module module_for(const Module *whole, const Site *site) {
  Module module = *whole;
  Graph *graph = module.graph = copy_graph(whole->graph);
  NodeId *results = graph->results.items;
  int size = site->result->size;
  bool is_normal = site->kind == SITE_NORMAL;
  for (int i = 0; i < size; i++)
    results[(is_normal ? RESULT_POSITION : RESULT_VARYINGS) + i] =
        results[site->first_result + (is_normal ? size : 0) + i];
  graph->results.count = RESULT_VARYINGS + (is_normal ? 0 : size);
  advance(&module.graph, copy_graph(graph));
  return module;
}

static void write_sites(Compilation *compilation, Mending *mending) {
  const WarpcOptions *options = compilation->options;
  for (int i = 0; i < mending->shader->sites.count; i++) {
    const Site *site = mending->shader->sites.items[i];
    Module module = module_for(mending->module, site);
    settle_values(compilation, &module);
    DeriveOptions how = {site->kind == SITE_NORMAL ? ROUTINE_NORMAL : ROUTINE_POSITION,
                         options->normals, options->step};
    Graph *graph = derive_routine(module.graph, how);
    if (has_wide_function(graph)) advance(&graph, inline_functions(graph));
    for (int j = 0; j < 3; j++) {
      graph->results.items[RESULT_POSITION + j] = 0;
      if (site->kind == SITE_NORMAL && options->normals == WARPC_NORMALS_NONE)
        graph->results.items[RESULT_NORMAL + j] = input(graph, INPUT_NORMAL, j, SCALAR_FLOAT);
    }
    advance(&graph, copy_graph(graph));
    finish_phase(compilation, PHASE_DERIVE);
    add_site_code(mending, graph);
    compilation->result.operations += count_operations(graph);
    graph_destroy(graph);
    graph_destroy(module.graph);
    finish_phase(compilation, PHASE_EMIT);
  }
  mending->slope_functions = join_functions(mending, false);
}

Mending mend(Compilation *compilation, Program *program) {
  const WarpcOptions *options = compilation->options;
  if (!program->shader) stop(&compilation->context);
  program->shader->is_to_be_mended = true;
  Mending mending = {&compilation->context, program,
                     program->shader,       lower_program(compilation, program),
                     options->name,         options->definitions,
                     depth_for(options),    options->cites_source};
  if (options->slopes == WARPC_SLOPES_MESH) plan_mesh_slopes(mending.module);
  begin_mending(&mending);
  write_sites(compilation, &mending);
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
  const char *text = mended_text(&mending, NULL);
  Text *dump = begin_dump(context, "fill");
  if (dump) text_add(dump, text);
  finish_phase(compilation, PHASE_EMIT);

  bool is_valid = !options->validate || validate_mending(options->validate, &mending);
  finish_phase(compilation, PHASE_VALIDATE);
  result->status = is_valid ? WARPC_DONE : WARPC_REJECTED;
  if (!is_valid) return;
  result->output = text;
  result->reflection = reflect_mending(&mending);
}
