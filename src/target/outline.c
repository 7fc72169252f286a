#include "target/outline.h"

#include "target/aggregate_names.h"
#include "target/carriers.h"
#include "target/definition.h"
#include "target/dialect.h"
#include "target/godot.h"
#include "target/host.h"
#include "target/layout.h"
#include "target/names.h"
#include "target/translation.h"

// The whole shaders that a page or a program can hold.
static const struct {
  Placeholder placeholder;
  WarpcNormals normals; // AS_WRITTEN for those of the page
  const char *argument, *template;
} variants[SHADER_VARIANTS] = {
    {PLACEHOLDER_VERTEX_SHADER, WARPC_NORMALS_AS_WRITTEN, "", "vertex.vert"},
    {PLACEHOLDER_VERTEX_SHADER, WARPC_NORMALS_EXACT, "exact", "vertex.vert"},
    {PLACEHOLDER_VERTEX_SHADER, WARPC_NORMALS_PIXEL, "pixel", "vertex.vert"},
    {PLACEHOLDER_VERTEX_SHADER, WARPC_NORMALS_NONE, "none", "vertex.vert"},
    {PLACEHOLDER_VERTEX_SHADER, WARPC_NORMALS_DIFFERENCES, "differences", "vertex.vert"},
    {PLACEHOLDER_VERTEX_SHADER, WARPC_NORMALS_NONE, "response", "vertex.vert"},
    {PLACEHOLDER_FRAGMENT_SHADER, WARPC_NORMALS_AS_WRITTEN, "", "lit.frag"},
    {PLACEHOLDER_FRAGMENT_SHADER, WARPC_NORMALS_PIXEL, "preview", "preview/pixel.frag"}};

// Marks a name as one that generated code declares or relies on.
static void reserve(Outline *outline, const char *name) {
  table_set(&outline->survey.names, name, outline);
}

// Where the warp's code stands among the template's, its inputs keep their own names.
static void claim_names(Outline *outline) {
  static const char *const spliced[] = {"offset", "dodx", "dody", "dodz"};
  const Job *job = outline->job;
  const Survey *survey = &outline->survey;
  reserve(outline, "position");
  reserve(outline, "normal");
  for (int i = 0; survey->has[PLACEHOLDER_SPLICE] && i < COUNT_OF(spliced); i++)
    reserve(outline, spliced[i]);
  if (job->language->layout == LAYOUT_VULKAN) reserve(outline, UNIFORM_BLOCK);
  if (outline->step == 0) reserve(outline, builtin_inputs[INPUT_STEP].name);
  for (int i = 0; i < outline->ports.count; i++) {
    outline->ports.items[i].stands_alone = false;
    Port port = outline->ports.items[i];
    if (aggregate_of(port)) continue;
    const void *owner = table_get(&survey->names, port.name);
    // A template that declares the uniforms itself has to use their names.
    // So does a fragment shader, for the locals that {{pixel}} gives it.
    bool is_offered = outline->is_fragment && port.qualifier != QUALIFIER_UNIFORM;
    bool is_taken =
        owner == outline || (owner && survey->has[PLACEHOLDER_DECLARATIONS] && !is_offered);
    if (!is_builtin(port)) check_port_name(job->context, port, is_taken);
    reserve(outline, port.name);
  }
  Ports carriers = carrier_ports(outline);
  for (int i = 0; i < carriers.count; i++) {
    const char *name = carriers.items[i].name;
    if (table_get(&survey->names, name) == outline)
      error(job->context, NOWHERE, "pixel normals need the name '%s' for a varying; rename yours",
            name);
    reserve(outline, name);
  }
  claim_aggregate_names(outline);
}

static const char *holding_conditions(const Job *job, WarpcNormals normals) {
  static const int inputs[] = {INPUT_NORMAL,       INPUT_UV,          INPUT_COLOR,
                               INPUT_MODEL_MATRIX, INPUT_VIEW_MATRIX, INPUT_PROJECTION_MATRIX};
  Text text = text_in(job->context->arena);
  for (int i = 0; i < COUNT_OF(inputs); i++) {
    const Global *input = &job->module->inputs.items[inputs[i]];
    if (input->is_used) text_printf(&text, "%s ", input->name);
  }
  if (job->module->is_in_world) text_add(&text, "world ");
  for (int i = 0; i < job->module->inputs.count; i++)
    if (job->module->inputs.items[i].type->has_sampler) text_add(&text, "samplers ");
  const SlopeLayout *slopes = job->module->graph->slopes;
  if (slopes && slopes->attribute_count) text_add(&text, "slopes ");
  if (normals == WARPC_NORMALS_PIXEL) text_add(&text, "pixel ");
  if (job->language->condition) text_add(&text, job->language->condition);
  return text_string(&text);
}

static void check_language(const Job *job, Pieces pieces) {
  for (int i = 0; i < pieces.count && !job->language->engine_inputs; i++)
    if (pieces.items[i].kind == PIECE_PLACEHOLDER && starts_with(pieces.items[i].text, "godot_"))
      error(job->context, pieces.items[i].location, "{{%s}} needs -t godot", pieces.items[i].text);
  for (int i = 0; i < pieces.count && !job->language->syntax->has_shaders; i++) {
    const Piece *piece = &pieces.items[i];
    if (piece->kind == PIECE_PLACEHOLDER &&
        is_listed("declarations warp pixel splice vertex_shader fragment_shader", piece->text))
      error(job->context, piece->location, "{{%s}} is GLSL only; for --std %s, use {{functions}}",
            piece->text, job->language->name);
  }
}

static Request *request(Outline *outline, RoutineKind kind, bool is_function) {
  Arena *arena = outline->job->context->arena;
  Request *request = NEW(arena, Request);
  *request = (Request){outline->language, kind,        outline->normals,
                       outline->step,     is_function, outline->prefix};
  if (outline->is_definition) request->local_prefix = "w"; // no minifier shortens these
  request->keeps_tangent_length = outline->is_definition;
  if (!is_function || outline->job->language->syntax->forbids_shadowing)
    request->outer = &outline->survey.names;
  PUSH(arena, outline->job->requests, request);
  return request;
}

int shader_variant(const Piece *piece) {
  for (int i = 0; piece->kind == PIECE_PLACEHOLDER && i < SHADER_VARIANTS; i++)
    if (variants[i].placeholder == piece->placeholder &&
        equal(variants[i].argument, piece->argument))
      return i;
  return -1;
}

static void outline_shader(Outline *outline, int variant) {
  Job *job = outline->job;
  WarpcNormals normals = variants[variant].normals;
  bool gives_response = equal(variants[variant].argument, "response");
  double step = normals == WARPC_NORMALS_DIFFERENCES || gives_response ? 0 : outline->step;
  if (normals == WARPC_NORMALS_AS_WRITTEN) normals = outline->normals;
  bool is_possible = normals != WARPC_NORMALS_PIXEL || job->has_screen;
  if (outline->shaders[variant] || !is_possible) return;
  Pieces template = parse_builtin_template(job->context, variants[variant].template);
  Outline *shader = outline->shaders[variant] = outline_template(job, template, normals, step);
  shader->is_fragment = variants[variant].placeholder == PLACEHOLDER_FRAGMENT_SHADER;
  if (shader->warp) shader->warp->gives_response = gives_response;
}

// Whether functions can be defined where {{declarations}} stands, for {{warp}} to call.
static bool has_place_for_helpers(const Outline *outline) {
  if (outline->survey.kind != OUTPUT_SHADER) return false;
  int count = 0;
  for (int i = 0; i < outline->pieces.count; i++) {
    const Piece *piece = &outline->pieces.items[i];
    if (piece->kind != PIECE_PLACEHOLDER) continue;
    bool is_code =
        piece->placeholder == PLACEHOLDER_WARP || piece->placeholder == PLACEHOLDER_PIXEL;
    if (is_code && !count) return false;
    count += piece->placeholder == PLACEHOLDER_DECLARATIONS;
  }
  return count == 1;
}

static bool carries_slopes(const Outline *outline) {
  const Job *job = outline->job;
  if (!job->module->graph->slopes) return false;
  return !outline->is_definition || job->target->host->places_by_hooks;
}

static void make_requests(Outline *outline);

static void outline_definition(Outline *outline) {
  Job *job = outline->job;
  Outline *definition = outline->definition = NEW(job->context->arena, Outline);
  *definition = (Outline){job, RUNTIME_PREFIX, .normals = outline->normals, .step = outline->step};
  definition->is_definition = true;
  definition->language = as_guest(job->context->arena, job->language);
  definition->survey.has[PLACEHOLDER_FUNCTIONS] = true;
  make_requests(definition);
  if (job->target->host->builds_nodes) request_translation(definition, language_named("wgsl"));
  if (!job->only_draws) request_translation(definition, embedded_javascript());
}

static bool needs_function(const Outline *outline, RoutineKind kind) {
  bool is_for_godot_pixels =
      works_for_pixels(outline) && outline->survey.has[PLACEHOLDER_GODOT_VERTEX];
  switch (kind) {
  case ROUTINE_NORMAL:
  case ROUTINE_TANGENT:
    return outline->is_definition ||
           !(is_for_godot_pixels || outline->job->module->lacks_vertex_normals);
  case ROUTINE_SLOPES: return carries_slopes(outline);
  case ROUTINE_PIXEL:
    return works_for_pixels(outline) && !is_for_godot_pixels && !outline->is_definition;
  case ROUTINE_FOOTPRINT: return works_for_pixels(outline);
  default: return true;
  }
}

static void request_functions(Outline *outline) {
  static const RoutineKind kinds[FUNCTION_COUNT] = {ROUTINE_POSITION, ROUTINE_NORMAL,
                                                    ROUTINE_TANGENT,  ROUTINE_SLOPES,
                                                    ROUTINE_PIXEL,    ROUTINE_FOOTPRINT};
  for (int i = 0, count = 0; i < FUNCTION_COUNT; i++)
    if (needs_function(outline, kinds[i]))
      outline->functions[count++] = request(outline, kinds[i], true);
}

static void make_requests(Outline *outline) {
  const bool *has = outline->survey.has;
  if (has[PLACEHOLDER_PIXEL])
    outline->warp = request(outline, ROUTINE_PIXEL, false);
  else if (has[PLACEHOLDER_WARP])
    outline->warp =
        request(outline, works_for_pixels(outline) ? ROUTINE_POSITION : ROUTINE_NORMAL, false);
  if (outline->warp) outline->warp->takes_helpers_apart = has_place_for_helpers(outline);
  if (has[PLACEHOLDER_SPLICE]) outline->splice = request(outline, ROUTINE_JACOBIAN, false);
  if (has[PLACEHOLDER_FUNCTIONS]) request_functions(outline);
  if (has[PLACEHOLDER_DEFINITION]) outline_definition(outline);
  for (int i = 0; i < outline->pieces.count; i++) {
    const Piece *piece = &outline->pieces.items[i];
    if (shader_variant(piece) >= 0) outline_shader(outline, shader_variant(piece));
    if (translated_language(piece)) request_translation(outline, translated_language(piece));
  }
}

// Without a version it goes into another shader, or gets a preamble from an engine.
static bool has_high_precision(const Survey *survey) {
  bool asks_for_less = table_get(&survey->names, "mediump") || table_get(&survey->names, "lowp");
  return survey->kind == OUTPUT_SHADER && survey->has_version && !asks_for_less;
}

Outline *outline_template(Job *job, Pieces template, WarpcNormals normals, double step) {
  Arena *arena = job->context->arena;
  Outline *outline = NEW(arena, Outline);
  *outline = (Outline){job, job->name, .normals = normals, .step = step};
  outline->pieces = apply_conditions(arena, template, holding_conditions(job, normals));
  outline->survey = survey_template(job->context, outline->pieces);
  outline->language =
      has_high_precision(&outline->survey) ? job->language : as_guest(arena, job->language);
  outline->is_fragment = outline->survey.has[PLACEHOLDER_PIXEL];
  if (outline->is_fragment) outline->language = for_pixels(arena, outline->language);
  if (outline->is_fragment && outline->survey.has[PLACEHOLDER_WARP])
    fatal(job->context, find_piece(outline->pieces, PLACEHOLDER_PIXEL)->location,
          "{{pixel}} is for a fragment shader and {{warp}} for a vertex shader, so each needs a "
          "template of its own");
  check_language(job, outline->pieces);
  make_requests(outline);
  return outline;
}

void fit_ports(Outline *outline) {
  const Job *job = outline->job;
  Arena *arena = job->context->arena;
  const bool *has = outline->survey.has;
  if (takes_parameters(outline))
    outline->ports = parameter_ports(arena, job->module, job->language);
  else
    outline->ports = needed_ports(arena, job->module, job->language);
  if (has[PLACEHOLDER_DECLARATIONS] || outline->warp || outline->splice) claim_names(outline);
  check_dialect(outline);
  if (has[PLACEHOLDER_GODOT_VERTEX] && job->language->engine_inputs) check_godot_inputs(outline);
  if (job->language->syntax->forbids_shadowing) reserve_godot_globals(outline);
  check_translations(outline);
  if (outline->definition) fit_ports(outline->definition);
  for (int i = 0; i < SHADER_VARIANTS; i++)
    if (outline->shaders[i]) fit_ports(outline->shaders[i]);
}
