// The one way through the compiler. Each stage is a function from one plain data structure to the
// next, and knows nothing of the others:
//
//     text → AST → typed AST → module → cheaper values → routines with slopes → code → output
//        parse  check       lower   optimise          derive                 write  fill
//
// The passes that `optimise` and `derive` run are listed in optimise/passes.c.
#include "driver/compile.h"

#include "check/dump.h"
#include "derive/gradient.h"
#include "derive/mesh_slopes.h"
#include "derive/response.h"
#include "ir/dump.h"
#include "ir/hashes.h"
#include "ir/inline.h"
#include "ir/rebuild.h"
#include "lower/lower.h"
#include "optimise/passes.h"
#include "optimise/precompute.h"
#include "support/clock.h"
#include "target/names.h"
#include "target/verdict.h"
#include "write/absent.h"
#include "write/legalise.h"
#include "write/precompute.h"

const char *const stage_names[] = {
    "parse", "check",  "lower",       "idle",   "bound",    "branch", "slopes", "gradient",
    "unpin", "expand", "reassociate", "factor", "regroup",  "lead",   "roots",  "phases",
    "group", "hoist",  "derive",      "strip",  "legalise", "write",  "fill",   NULL};

void compilation_init(Compilation *compilation, const WarpcOptions *options) {
  *compilation = (Compilation){.options = options,
                               .timings = {[PHASE_PARSE] = {"parse"},
                                           [PHASE_CHECK] = {"check"},
                                           [PHASE_LOWER] = {"lower"},
                                           [PHASE_OPTIMISE] = {"optimise"},
                                           [PHASE_DERIVE] = {"derive"},
                                           [PHASE_EMIT] = {"emit"},
                                           [PHASE_VALIDATE] = {"validate"}},
                               .clock = clock_seconds()};
  Context *context = &compilation->context;
  context_init(context);
  context->hides_warnings = options->hides_warnings;
  context->warnings_are_errors = options->warnings_are_errors;
  context->verifies = options->verifies;
  context->dumps = options->dumps;
}

void finish_phase(Compilation *compilation, Phase phase) {
  double now = clock_seconds();
  compilation->timings[phase].seconds += now - compilation->clock;
  compilation->clock = now;
}

static void stop_after_errors(Context *context) {
  if (context->error_count) stop(context);
}

static void trace_program(Context *context, const Program *program, const char *stage) {
  Text *dump = begin_dump(context, stage);
  if (dump) dump_program(dump, program);
}

static void trace_text(Context *context, const char *text, const char *stage) {
  Text *dump = begin_dump(context, stage);
  if (dump) text_add(dump, text);
}

static LowerOptions lowering_for(const WarpcOptions *options, const Shader *shader) {
  const Language *language = language_for_target(target_named(options->target), options->language);
  LowerOptions lowering = {KEEP_WHERE_IT_PAYS, language->name, language->needs_loop_bounds};
  const Target *target = target_named(options->target);
  lowering.own_varyings = "";
  if (shader) lowering.hooks = &lowering_hooks;
  if (shader && !shader->is_mended && target->own_varyings)
    lowering.own_varyings = target->own_varyings;
  lowering.is_instanced_by_engine = target->applies_instance_matrix;
  lowering.has_tables = spelling_of(language, OP_TABLE).form == FORM_TABLE;
  if (options->keeps_everything) lowering.keeping = KEEP_EVERYTHING;
  if (options->flattens) lowering.keeping = KEEP_NOTHING;
  return lowering;
}

static bool takes_mesh_slopes(const Compilation *compilation) {
  WarpcSlopes slopes = compilation->options->slopes;
  return slopes == WARPC_SLOPES_AS_TARGET ? compilation->fits_slopes : slopes == WARPC_SLOPES_MESH;
}

static void add_mesh_slopes(Module *module) {
  advance(&module->graph, give_mesh_slopes(module->graph));
  trace_graph(module->graph, "slopes");
}

Includes includes_for(const WarpcOptions *options) {
  return (Includes){options->read_file, options->user, options->folders, options->definitions};
}

Program *parse_program(Compilation *compilation, const Source *source) {
  Includes includes = includes_for(compilation->options);
  Program *program = parse_input(&compilation->context, source, &includes);
  compilation->result.included = (WarpcStrings){program->included.items, program->included.count};
  trace_program(&compilation->context, program, "parse");
  finish_phase(compilation, PHASE_PARSE);
  return program;
}

Module *lower_program(Compilation *compilation, Program *program) {
  Context *context = &compilation->context;
  const WarpcOptions *options = compilation->options;
  Includes includes = includes_for(options);
  CheckOptions checking = {&includes, options->settings, options->bindings};
  checking.is_for_editor = options->is_for_editor;
  if (program->shader) checking.hooks = &checking_hooks;
  Checked *checked = check(context, program, checking);
  trace_program(context, program, "check");
  stop_after_errors(context);
  finish_phase(compilation, PHASE_CHECK);

  Module *module = lower(context, checked, lowering_for(options, program->shader));
  if (options->space != WARPC_SPACE_AS_WRITTEN)
    module->is_in_world = options->space == WARPC_SPACE_WORLD;
  module->accepts_missing_slopes = options->slopes == WARPC_SLOPES_NONE;
  stop_after_errors(context);
  trace_graph(module->graph, "lower");
  module->graph = run_passes(module->graph, structure_passes);
  finish_phase(compilation, PHASE_LOWER);
  return module;
}

// The mesh's slopes come as late as they can, so that the position is worked out alike without
// them.
void settle_values(Compilation *compilation, Module *module) {
  Context *context = &compilation->context;
  bool has_partials = module->graph->holds[OP_PARTIAL];
  if (has_partials) add_mesh_slopes(module);
  resolve_partials(module);
  trace_graph(module->graph, "gradient");
  check_slopes(compilation, module);
  if (context->warnings_are_errors && context->warning_count) stop(context);
  find_used_inputs(module);
  bool is_refined = compilation->options->tolerance > 0; // which also goes by the bounds
  if (compilation->has_bounds || is_refined) compilation->written = copy_graph(module->graph);
  compilation->result.source_operations += count_operations(module->graph);
  finish_phase(compilation, PHASE_DERIVE);

  module->graph = run_passes(module->graph, value_passes);
  if (!has_partials) add_mesh_slopes(module);
  module->graph->has_final_values = true;
  check_operation_count(module->graph);
  finish_phase(compilation, PHASE_OPTIMISE);
}

static void check_kind_of_input(Context *context, const WarpcOptions *options,
                                const Program *program) {
  if (program->shader && options->space != WARPC_SPACE_AS_WRITTEN)
    fatal(context, NOWHERE,
          "a whole shader says by its matrices which space it works in, so it cannot take --space");
  if (!program->shader && options->bindings.count)
    fatal(context, NOWHERE, "--bind is for a whole shader, with a 'main'; in a warp, use --set");
}

static void mark_instance_matrix(Module *module, const Target *target) {
  for (int i = 0; target->host && i < module->inputs.count; i++) {
    Global *input = &module->inputs.items[i];
    input->is_of_instance |= is_matrix(input->type) && equal(input->name, "instanceMatrix");
  }
}

Module *build_module(Compilation *compilation, Program *program) {
  const WarpcOptions *options = compilation->options;
  check_kind_of_input(&compilation->context, options, program);
  Module *module = lower_program(compilation, program);
  mark_instance_matrix(module, target_named(options->target));
  plan_normals(compilation, program, module);
  if (compilation->precomputes) plan_precomputing(module, options->name);
  // With pixel normals, only a module's answers on the CPU need the mesh's slopes.
  if (module->has_pixel_normals && options->only_draws) compilation->fits_slopes = false;
  bool needs_slopes = module->graph->holds[OP_PARTIAL] || options->normals != WARPC_NORMALS_NONE;
  if (needs_slopes && takes_mesh_slopes(compilation)) plan_mesh_slopes(module);
  settle_values(compilation, module);
  return module;
}

int depth_for(const WarpcOptions *options) {
  return options->depth > 0 && options->depth < LIMIT_DEPTH ? options->depth : LIMIT_DEPTH;
}

static Code write_in(Compilation *compilation, const Job *job, const Request *request,
                     const Graph *graph, const Language *language) {
  const WarpcOptions *options = compilation->options;
  Graph *rewritten = legalise(graph, language);
  if (rewritten) graph = rewritten;
  trace_graph(graph, "legalise");
  int count = language == request->language ? check_operation_count(graph) : 0;
  if (count > compilation->result.operations) compilation->result.operations = count;

  int depth = depth_for(options);
  WriteOptions how = {language,
                      depth,
                      options->cites_source,
                      request->prefix,
                      request->is_function,
                      request->outer,
                      request->takes_helpers_apart,
                      request->local_prefix,
                      request->keeps_tangent_length};
  Code code = write_routine(job->module, graph, request->kind, how);
  if (*code.helpers) trace_text(job->context, code.helpers, "write");
  trace_text(job->context, code.text, "write");
  if (rewritten) graph_destroy(rewritten);
  return code;
}

// What keeps the CPU from working out the surface that the GPU draws, or null.
static const char *lack_for_likeness(const Graph *graph) {
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    bool is_read = node->op == OP_TEXTURE || node->op == OP_TEXEL_FETCH;
    if (is_read && !has_value(graph, node->operands[2], 0)) return "mipmaps";
  }
  return lack_for_sine_hash(graph);
}

static void translate(Compilation *compilation, const Job *job, const Request *request,
                      const Graph *graph, Translation *translation) {
  if (!translation->lack) translation->lack = absent_from_graph(graph, translation->language);
  if (!translation->lack && translation->language == embedded_javascript())
    translation->lack = lack_for_likeness(graph);
  if (translation->lack) return;
  Code code = write_in(compilation, job, request, graph, translation->language);
  text_separate(&translation->functions, "\n");
  text_add(&translation->functions, code.text);
  translation->needs |= code.needs;
}

static void derive(Compilation *compilation, const Job *job, Request *request) {
  if (request->graph) return;
  DeriveOptions options = {request->kind, request->normals, request->step};
  options.module = job->module;
  options.shows_each_slope = compilation->options->depth == 1;
  Graph *response = request->gives_response ? derive_response(job->module) : NULL;
  request->graph = derive_routine(response ? response : job->module->graph, options);
  request->graph = run_passes(request->graph, hoisting_passes);
  if (response) graph_destroy(response);
  if ((!request->is_function && !request->takes_helpers_apart) || has_wide_function(request->graph))
    advance(&request->graph, inline_functions(request->graph));
  finish_phase(compilation, PHASE_DERIVE);
}

// Each routine may add to the precomputed uniform, so none can be written before all are derived.
static void precompute(Compilation *compilation, const Job *job, Module *module) {
  for (int i = 0; i < job->requests.count; i++) derive(compilation, job, job->requests.items[i]);
  finish_precomputing(module);
  WarpcPrecompute language = compilation->options->precompute;
  if (language) compilation->result.precompute = write_precompute(module, job->name, language);
}

static void serve(Compilation *compilation, const Job *job, Request *request) {
  derive(compilation, job, request);
  Graph *graph = request->graph;
  request->code = write_in(compilation, job, request, graph, request->language);
  if (job->language->stand_in && compilation->options->validate)
    request->stand_in = write_in(compilation, job, request, graph, job->language->stand_in);
  for (int i = 0; i < request->translations.count; i++)
    translate(compilation, job, request, graph, request->translations.items[i]);
  graph_destroy(graph);
  finish_phase(compilation, PHASE_EMIT);
}

static const Source *add_source(Context *context, WarpcText text) {
  return sources_add(&context->sources, text.name, text.bytes, text.length);
}

static Pieces read_template(Context *context, const WarpcOptions *options, const Target *target) {
  if (!target->template) return (Pieces){0};
  if (!options->template_text.bytes) return parse_builtin_template(context, target->template);
  return parse_template(context, add_source(context, options->template_text));
}

static Outline *outline_fragment(Job *job, const WarpcOptions *options, WarpcNormals normals) {
  if (options->fragment == WARPC_FRAGMENT_NONE) return NULL;
  const char *name = options->fragment == WARPC_FRAGMENT_LIT ? "lit.frag" : "normal.frag";
  Pieces template = parse_builtin_template(job->context, name);
  Outline *outline = outline_template(job, template, normals, options->step);
  outline->is_fragment = true;
  return outline;
}

static bool validate(const WarpcOptions *options, const Outline *outline, const Filled *filled,
                     const Outline *fragment_outline, const Filled *fragment) {
  WarpcValidator *validator = options->validate;
  if (!validator) return true;
  // Stages that link are valid. Otherwise, each by itself tells better whose fault it is.
  bool is_linked = fragment && works_for_pixels(outline);
  if (is_linked && validate_link(validator, outline, filled, fragment, false)) return true;
  const char *template_name = options->template_text.bytes ? options->template_text.name : NULL;
  if (!validate_output(validator, outline, filled, template_name)) return false;
  if (fragment && !validate_output(validator, fragment_outline, fragment, NULL)) return false;
  return !is_linked || validate_link(validator, outline, filled, fragment, true);
}

// Unless another target is named, by -t or by the output's extension.
static bool hands_shader_back(const WarpcOptions *options, const Engine *engine) {
  const Target *target = target_named(options->target);
  if (!target->template) return true;
  if (!options->has_open_target) return false;
  return target == target_at(0) || (engine->target && equal(engine->target, target->name));
}

// A template that has a target's runtime is for that target, whatever -t says.
static const Target *follow_runtime(Compilation *compilation, Pieces template) {
  Context *context = &compilation->context;
  const WarpcOptions *options = compilation->options;
  const Piece *runtime = find_piece(template, PLACEHOLDER_RUNTIME);
  const Target *target = target_named(runtime ? runtime->argument : options->target);
  if (!runtime) return target;
  if (!target_has_language(target, language_named(options->language)))
    fatal(context, runtime->location, "this runtime cannot take --std %s", options->language);
  WarpcOptions *changed = arena_copy(context->arena, options, sizeof *options);
  changed->target = target->name;
  compilation->options = changed;
  return target;
}

// Whether the template's own code can work out a mesh's slopes.
static bool has_fitter(Pieces template) {
  return find_piece(template, PLACEHOLDER_RUNTIME) || has_condition(template, "slopes");
}

void compile(Compilation *compilation, WarpcText warp) {
  Context *context = &compilation->context;
  const WarpcOptions *options = compilation->options;
  WarpcResult *result = &compilation->result;
  const Target *target = target_named(options->target);

  const Source *source = add_source(context, warp);
  Pieces template = read_template(context, options, target);
  stop_after_errors(context);
  target = follow_runtime(compilation, template);
  options = compilation->options;
  compilation->fits_slopes = writes_mesh(target) || (target->has_runtime && has_fitter(template));
  compilation->stages = stages_of(options, target, template);

  Program *program = parse_program(compilation, source);
  if (writes_mesh(target)) {
    compile_mesh(compilation, build_module(compilation, program), target->mesh_use == MESH_BAKED);
    return;
  }
  bool has_entry = program->shader && program->shader->entry;
  if (!target->template && !has_entry) {
    stop_after_errors(context);
    fatal(context, NOWHERE,
          "the shader target is for a whole shader, with a 'main', and this is a warp; use -t "
          "vertex");
  }
  if (has_entry && hands_shader_back(options, program->shader->engine)) {
    if (options->precompute)
      fatal(context, NOWHERE,
            "a shader that comes back as itself keeps its uniforms, so it cannot take "
            "--precompute; to take it as a warp, use -t vertex");
    if (options->normals == WARPC_NORMALS_PIXEL || program->has_pixel_normals)
      fatal(context, options->normals == WARPC_NORMALS_PIXEL ? NOWHERE : program->normals,
            "a shader that comes back as itself has a normal for each vertex; for one in each "
            "pixel, take it as a warp, with -t vertex and --fragment");
    compile_shader(compilation, program);
    return;
  }

  compilation->precomputes = options->precompute || find_piece(template, PLACEHOLDER_PRECOMPUTE) ||
                             find_piece(template, PLACEHOLDER_DEFINITION);
  compilation->has_bounds = needs_bounds(template, language_for_target(target, options->language));
  Module *module = build_module(compilation, program);
  if (language_for_target(target, options->language)->syntax->is_flat)
    warn_of_sine_hash(module->graph);
  Job job = {context,
             module,
             language_for_target(target, options->language),
             target,
             options->name,
             options->imports_runtime,
             options->only_draws};
  check_target_names(&job, target);
  job.has_screen = prepare_pixels(compilation, module);
  WarpcNormals normals = normals_of(compilation, module);
  Outline *outline = outline_template(&job, template, normals, options->step);
  Outline *fragment_outline = outline_fragment(&job, options, normals);
  if (compilation->precomputes) precompute(compilation, &job, module);
  fit_ports(outline);
  if (fragment_outline) fit_ports(fragment_outline);
  stop_after_errors(context);
  job.mesh = embed_mesh(compilation, module, outline->survey.has[PLACEHOLDER_MESH]);
  finish_phase(compilation, PHASE_EMIT);

  for (int i = 0; i < job.requests.count; i++) serve(compilation, &job, job.requests.items[i]);
  if (compilation->has_bounds) add_bounds(compilation, outline);

  Filled *output = fill_template(outline);
  Filled *fragment = fragment_outline ? fill_template(fragment_outline) : NULL;
  trace_text(context, output->text, "fill");
  finish_phase(compilation, PHASE_EMIT);

  bool is_valid = validate(options, outline, output, fragment_outline, fragment);
  finish_phase(compilation, PHASE_VALIDATE);
  result->status = is_valid ? WARPC_DONE : WARPC_REJECTED;
  if (!is_valid) return;
  result->output = output->text;
  result->reflection = output->reflection;
  result->fragment = fragment ? fragment->text : NULL;
}
