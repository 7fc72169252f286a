// Where a whole shader is lowered otherwise than a warp. Its results are the values at its sites if
// it is mended, and otherwise its move and its varyings.
#include "shader/lowering.h"

// Lowering may make several attempts.
static void begin(Lowerer *lowerer) {
  Shader *shader = lowered_shader(lowerer);
  shader->points.count = shader->points.capacity = 0;
  for (int i = 0; i < shader->sites.count; i++) shader->sites.items[i]->values = (NodeList){0};
}

static void note_builtin(Lowerer *lowerer, const Expression *call, Value argument, Value result) {
  if (!lowered_shader(lowerer)->is_mended) return;
  BuiltinId id = call->builtin->id;
  if (takes_slopes(id)) note_slope_site(lowerer, call, result, argument);
}

static void end_run(Lowerer *lowerer) {
  if (lowered_shader(lowerer)->is_mended) set_site_results(lowerer);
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
  const Shader *shader = lowered_shader(lowerer);
  if (lacks_call(shader)) report_missing_call(lowerer);
  if (shader->is_to_be_mended) return;
  add_varyings(lowerer);
  ShaderMove move = find_move(lowerer);
  if (!move.is_found) return;
  take_move(lowerer, module, move);
  drop_unread_inputs(module);
}

const LoweringHooks lowering_hooks = {.begin = begin,
                                      .note_variable = note_point_variable,
                                      .note_point = note_point,
                                      .note_builtin = note_builtin,
                                      .end_run = end_run,
                                      .finish = finish};
