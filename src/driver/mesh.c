// The way for a warp that comes with a model. As far as the optimised values it is any warp's. Then
// its graphs run on the CPU, in place of being written as code.
#include "driver/compile.h"
#include "ir/hashes.h"
#include "ir/rebuild.h"
#include "mesh/bake.h"
#include "mesh/formats/formats.h"
#include "mesh/formats/page.h"
#include "mesh/normals.h"
#include "mesh/refine.h"
#include "mesh/runner.h"
#include "mesh/supply.h"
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
  return read_model(&compilation->context, options->mesh, reader, options->user);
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

void compile_mesh(Compilation *compilation, const Module *module, bool bakes) {
  const WarpcOptions *options = compilation->options;
  WarpcResult *result = &compilation->result;
  check_textures(compilation, module);
  if (bakes || options->tolerance > 0) warn_of_sine_hash(module->graph);
  Model *model = open_model(compilation);
  ModelFormat format = output_format(options, model);
  // A prepared model is warped later, with uv as it is written.
  if (!bakes) adopt_format(model, format);
  MeshWarp warp = warp_for_model(model, without_varyings(module), options);
  if (bakes) {
    separate_placements(model, &warp);
    reshape(options, model, &warp);
    bake_model(model, &warp);
  } else {
    reshape(options, model, &warp);
    check_sloped(&warp);
    fit_slopes(model, warp.sloped);
  }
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
    MeshWarp warp = warp_for_model(model, without_varyings(module), options);
    reshape(options, model, &warp);
    text_add(&text, "\"mesh\": ");
    add_page_mesh(&text, model, module);
    text_add(&text, ", ");
    files = model->files;
  }
  text_add(&text, "\"images\": ");
  add_page_images(&text, module, options, &files);
  text_add(&text, "}");
  finish_reading(compilation, files);
  return text_string(&text);
}
