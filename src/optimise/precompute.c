#include "optimise/precompute.h"

#include "ir/precomputed.h"

// WebGL 2 promises 256 vectors, and an engine's material needs some of them.
enum { MOST_NEW_VECTORS = 64, MOST_VECTORS = 128 };

// A matrix of the scene differs from one instance or pass to the next.
static UniformKind kind_of(const Global *input) {
  bool is_number = input->type->kind != TYPE_SAMPLER && !input->type->has_sampler;
  if (input->qualifier != QUALIFIER_UNIFORM || !input->is_parameter || !is_number ||
      is_transform(input->input))
    return UNIFORM_UNKNOWN;
  return is_scalar(element_or_self(input->type)) ? UNIFORM_SCALAR : UNIFORM_OTHER;
}

static bool has_name(const Module *module, const char *name) {
  for (int i = 0; i < module->inputs.count; i++)
    if (equal(module->inputs.items[i].name, name)) return true;
  for (int i = 0; i < module->varyings.count; i++)
    if (equal(module->varyings.items[i].name, name)) return true;
  return false;
}

static int count_uniform_vectors(const Module *module) {
  int count = 0;
  for (int i = 0; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    if (kind_of(input) == UNIFORM_UNKNOWN) continue;
    count += input->type->size / element_or_self(input->type)->rows;
  }
  return count;
}

void plan_precomputing(Module *module, const char *prefix) {
  Context *context = module->graph->context;
  UniformKind *kinds = NEW_ARRAY(context->arena, UniformKind, module->inputs.count);
  for (int i = 0; i < module->inputs.count; i++) kinds[i] = kind_of(&module->inputs.items[i]);
  int room = MOST_VECTORS - count_uniform_vectors(module);
  if (room > MOST_NEW_VECTORS) room = MOST_NEW_VECTORS;
  Precomputed precomputed = {module->inputs.count, kinds, room > 0 ? 4 * room : 0,
                             graph_create(context, 64)};
  precomputed.cpu->results.count = 0;
  module->graph->precomputed = arena_copy(context->arena, &precomputed, sizeof precomputed);

  const char *name = format(context->arena, "%sPrecomputed", prefix);
  for (int i = 2; has_name(module, name); i++)
    name = format(context->arena, "%sPrecomputed%d", prefix, i);
  Global uniform = {name, type_vector(TYPE_FLOAT, 4), QUALIFIER_UNIFORM, precomputed.input,
                    .is_precomputed = true};
  PUSH(context->arena, module->inputs, uniform);
}

void finish_precomputing(Module *module) {
  const Precomputed *precomputed = module->graph->precomputed;
  int length = count_precomputed_vectors(precomputed);
  if (!length) return;
  for (int i = 0; i < precomputed->input; i++)
    if (precomputed->kinds[i] != UNIFORM_UNKNOWN) module->inputs.items[i].is_used = false;
  find_used_inputs(module);
  Global *uniform = &module->inputs.items[precomputed->input];
  uniform->type = type_array(module->graph->context->arena, uniform->type, length);
  uniform->is_parameter = uniform->is_used = true;
}
