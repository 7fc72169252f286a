// Where a whole shader is lowered otherwise than a warp. If it is mended, its results are what
// warpc's code sets in it. Otherwise they are its move and its varyings.
#include "shader/lowering.h"

#include <string.h>

// Lowering may make several attempts.
static void begin(Lowerer *lowerer) {
  Shader *shader = lowered_shader(lowerer);
  shader->results.count = 0;
  memset(shader->known_normal, 0, sizeof shader->known_normal);
  for (int i = 0; i < shader->sites.count; i++) {
    shader->sites.items[i]->normals = (NodeList){0};
    shader->sites.items[i]->last_value = NULL;
    shader->sites.items[i]->is_only_call = false;
  }
}

// In a warp, surfaceNormal() is known only once the move is, so the shader runs a second time.
static void run_with_drawn_normal(Lowerer *lowerer) {
  Shader *shader = lowered_shader(lowerer);
  Graph *graph = lowerer->graph;
  const NodeId *clip = place_of_variable(lowerer, shader->drawn).values;
  if (inputs_under(lowerer, clip, 4)[shader->drawn_normal->input])
    refuse_move_by_drawn_normal(lowerer, node_at(graph, clip[0]));
  ShaderMove move = find_move(lowerer);
  if (!move.is_found) return;
  NodeId point[3];
  for (int i = 0; i < 3; i++) point[i] = divide(graph, move.in[IN_MODEL][i], move.in[IN_MODEL][3]);
  scalarise_surface_normal(graph, (Value){type_vector(TYPE_FLOAT, 3), point}, shader->known_normal);
  memset(lowerer->storages, 0, lowerer->checked->id_count * sizeof(Storage *));
  lowerer->stored_scalars = 0;
  run_top_level(lowerer);
}

static void end_run(Lowerer *lowerer) {
  const Shader *shader = lowered_shader(lowerer);
  if (shader->is_mended)
    work_out_functions(lowerer);
  else if (has_site(shader, SITE_DRAWN) && !lowerer->context->error_count)
    run_with_drawn_normal(lowerer);
}

// A whole shader names the camera, and much else, for work that a warp leaves to its target.
static void drop_unread_inputs(Module *module) {
  module->inputs.items[INPUT_MODEL_MATRIX].is_parameter = true; // undoing it may have brought it in
  find_used_inputs(module);
  for (int i = 0; i < module->inputs.count; i++) {
    Global *input = &module->inputs.items[i];
    input->is_parameter = input->is_used;
    input->is_used = false;
  }
}

static void finish(Lowerer *lowerer, Module *module) {
  if (lowered_shader(lowerer)->is_mended) {
    plan_results(lowerer, module);
    return;
  }
  add_varyings(lowerer);
  ShaderMove move = find_move(lowerer);
  if (!move.is_found) return;
  take_move(lowerer, module, move);
  drop_unread_inputs(module);
}

const LoweringHooks lowering_hooks = {begin, take_slopes, end_run, finish};
