// The way for a warp that comes with a model. As far as the optimised values it is any warp's. Then
// its graphs run on the CPU, in place of being written as code.
#include "bounds/bounds.h"
#include "driver/compile.h"
#include "ir/hashes.h"
#include "ir/rebuild.h"
#include "mesh/bake.h"
#include "mesh/customs.h"
#include "mesh/formats/formats.h"
#include "mesh/formats/gltf_edit.h"
#include "mesh/formats/page.h"
#include "mesh/normals.h"
#include "mesh/refine.h"
#include "mesh/runner.h"
#include "mesh/space.h"
#include "mesh/supply.h"
#include "target/godot.h"
#include "target/reflect.h"

// A model has no place for varyings, so what only they read need not be given.
static const Module *without_varyings(const Module *whole) {
  Module *module = arena_copy(whole->graph->context->arena, whole, sizeof *whole);
  module->graph = copy_graph(whole->graph);
  module->graph->results.count = RESULT_VARYINGS;
  advance(&module->graph, copy_graph(module->graph));
  return module;
}

static Model *open_model(Compilation *compilation) {
  const WarpcOptions *options = compilation->options;
  WarpcReader *reader = options->read_mesh_file ? options->read_mesh_file : options->read_file;
  Model *model = read_model(&compilation->context, options->mesh, reader, options->user);
  model->link_prefix = options->link_prefix;
  model->progress.listen = options->listen;
  return model;
}

static MeshWarp warp_of(const Compilation *compilation, Model *model, const Module *module) {
  const WarpcOptions *options = compilation->options;
  const Module *bounds = options->tolerance > 0 ? bound_warp(module, compilation->written) : NULL;
  return warp_for_model(model, without_varyings(module), bounds, options);
}

// Welding comes second, so that it rounds only the small triangles along an edge.
static void reshape(const WarpcOptions *options, Model *model, const MeshWarp *warp) {
  if (options->tolerance > 0) refine_model(model, warp, options->tolerance, plan_refinement(warp));
  if (options->welds) share_normals(model);
}

static void check_textures(Compilation *compilation, const Module *module) {
  check_texture_names(&compilation->context, compilation->options, module);
  if (compilation->context.error_count) stop(&compilation->context);
}

static void finish_reading(Compilation *compilation, Strings files) {
  Context *context = &compilation->context;
  if (context->warnings_are_errors && context->warning_count) stop(context);
  WarpcStrings *included = &compilation->result.included;
  Strings all = {0};
  for (int i = 0; i < included->count; i++) PUSH(context->arena, all, included->items[i]);
  for (int i = 0; i < files.count; i++) PUSH(context->arena, all, files.items[i]);
  *included = (WarpcStrings){all.items, all.count};
}

static ModelFormat output_format(const WarpcOptions *options, const Model *model) {
  ModelFormat format = options->output_name ? format_of_path(options->output_name) : FORMAT_UNKNOWN;
  if (format != FORMAT_UNKNOWN) return format;
  if (model->is_from_obj) return FORMAT_OBJ;
  return format_of_path(model->path) == FORMAT_GLTF ? FORMAT_GLTF : FORMAT_GLB;
}

static const char *describe(Compilation *compilation, const Module *module) {
  const WarpcOptions *options = compilation->options;
  Arena *arena = compilation->context.arena;
  Ports ports = needed_ports(arena, module, language_named(options->language));
  return reflect_as_json(arena, (Description){options->name, module, ports});
}

static void bake(const WarpcOptions *options, Model *model, const MeshWarp *warp,
                 ModelFormat format) {
  if (options->frames && format == FORMAT_OBJ)
    fatal(model->context, NOWHERE,
          "OBJ cannot hold --frames; give an output that ends in .glb or .gltf");
  if (options->frames) require_clock(warp);
  if (!options->has_node_space)
    enter_scene_space(model);
  else if (is_placed(warp))
    separate_placements(model);
  reshape(options, model, warp);
  bake_model(model, warp, (Frames){options->frames, options->duration, options->tolerance});
  if (format != FORMAT_OBJ) leave_scene_space(model);
  if (options->frames) animate_frames(model, options->name, options->frames, options->duration);
}

// Puts the attributes that Godot's importer drops where `-t godot` reads them from. The module has
// its varyings, since what only they read takes a place too.
static void place_for_godot(Model *model, const Module *module, const Language *language) {
  Ports ports = needed_ports(model->arena, module, language);
  const int *customs = find_free_customs(model->arena, language, ports);
  for (int i = 0; i < ports.count; i++) {
    if (customs[i] < 0) continue;
    int input = ports.items[i].global->input;
    const char *name = holds_slopes(module, input) ? slopes_name(model->arena, module, input)
                                                   : require_attribute(model, module, input);
    if (!name) stop(model->context);
    copy_to_custom(model, name, customs[i]);
  }
}

// An engine's shader takes the vertices as they are stored, so they must be in the warp's model
// space. A warp that knows only the world does not care, and its nodes go on sharing meshes.
static void prepare(const WarpcOptions *options, Model *model, const MeshWarp *warp,
                    ModelFormat format) {
  bool knows_model_space = !warp->is_in_world_space || warp->reads_model_matrix;
  // The model is warped later, with uv as it is written.
  adopt_format(model, format);
  if (!options->has_node_space && knows_model_space) enter_scene_space(model);
  reshape(options, model, warp);
  check_sloped(warp);
  if (format == FORMAT_OBJ && slope_attribute_count(warp->sloped))
    fatal(model->context, NOWHERE,
          "OBJ cannot hold the slopes that this warp needs; give an output that ends in .glb or "
          ".gltf, or add --slopes none");
  fit_slopes(model, warp->sloped);
  if (format != FORMAT_OBJ) stay_in_scene_space(model);
}

void compile_mesh(Compilation *compilation, const Module *module, bool bakes) {
  const WarpcOptions *options = compilation->options;
  WarpcResult *result = &compilation->result;
  check_textures(compilation, module);
  if (bakes || options->tolerance > 0) warn_of_sine_hash(module->graph);
  Model *model = open_model(compilation);
  ModelFormat format = output_format(options, model);
  MeshWarp warp = warp_of(compilation, model, module);
  if (bakes)
    bake(options, model, &warp, format);
  else
    prepare(options, model, &warp, format);
  const Language *language = language_named(options->language);
  if (language->engine_inputs) place_for_godot(model, module, language);
  Bytes output = write_model(model, format);
  finish_reading(compilation, model->files);
  finish_phase(compilation, PHASE_EMIT);
  result->output = (const char *)output.bytes;
  result->output_length = output.length;
  result->reflection = describe(compilation, module);
}

const char *embed_mesh(Compilation *compilation, const Module *module, bool has_placeholder) {
  const WarpcOptions *options = compilation->options;
  if (!options->mesh && !options->textures.count) return "{}";
  if (!has_placeholder)
    fatal(&compilation->context, NOWHERE,
          "the template has no {{mesh}}, so it cannot take --mesh or --texture");
  check_textures(compilation, module);
  Text text = text_in(compilation->context.arena);
  Strings files = {0};
  text_add(&text, "{");
  if (options->mesh) {
    Model *model = open_model(compilation);
    MeshWarp warp = warp_of(compilation, model, module);
    bool is_reshaped = options->tolerance > 0 || options->welds;
    if (is_reshaped && !options->has_node_space) enter_scene_space(model);
    reshape(options, model, &warp);
    text_add(&text, "\"mesh\": ");
    add_page_mesh(&text, model, module, options->has_node_space);
    text_add(&text, ", ");
    files = model->files;
  }
  text_add(&text, "\"images\": ");
  add_page_images(&text, module, options, &files);
  text_add(&text, "}");
  finish_reading(compilation, files);
  return text_string(&text);
}
