// The built-ins that read textures. A vertex shader has no neighbours to pick a level by, so each
// read becomes one at a stated level.
#include "check/scalarise.h"

static NodeId extent(Graph *graph, Value sampler, int axis) {
  return component(graph, apply1(graph, OP_TEXTURE_SIZE, sampler.parts[0]), axis);
}

static void measure(Graph *graph, Value sampler, NodeId level, Value result) {
  NodeId shrinking = apply1(graph, OP_EXP2, apply1(graph, OP_TO_FLOAT, level));
  for (int i = 0; i < result.type->size; i++) {
    NodeId texels = extent(graph, sampler, i);
    if (i < axis_count(sampler.type->shape)) texels = divide(graph, texels, shrinking);
    result.parts[i] = apply1(graph, OP_TO_INT, at_least(graph, texels, 1));
  }
}

static NodeId fetch(Graph *graph, const Builtin *builtin, const Value *arguments) {
  NodeId at[3] = {0};
  int count = arguments[1].type->size;
  for (int i = 0; i < count; i++) at[i] = arguments[1].parts[i];
  for (int i = 0; (builtin->read & READ_HAS_OFFSET) && i < arguments[3].type->size; i++)
    at[i] = add(graph, at[i], arguments[3].parts[i]);
  return apply3(graph, OP_TEXEL_FETCH, arguments[0].parts[0], vector(graph, at, count),
                arguments[2].parts[0]);
}

// A layer is rounded here, so that it has no slope and what feeds it keeps its rounding.
static NodeId coordinates(Graph *graph, const Builtin *builtin, Shape shape, Value given) {
  NodeId at[3] = {0};
  for (int i = 0; i < coordinate_count(shape); i++) {
    at[i] = given.parts[i];
    if (builtin->read & READ_PROJECTS)
      at[i] = divide(graph, at[i], given.parts[given.type->size - 1]);
  }
  if (shape == SHAPE_LAYERS) at[2] = apply1(graph, OP_FLOOR, add(graph, at[2], number(graph, 0.5)));
  return vector(graph, at, coordinate_count(shape));
}

static NodeId squared_texels(Graph *graph, Value sampler, Value step) {
  NodeId texels[3] = {0};
  for (int i = 0; i < step.type->size; i++)
    texels[i] = multiply(graph, step.parts[i], extent(graph, sampler, i));
  return dot_product(graph, texels, texels, step.type->size);
}

// As OpenGL defines it without anisotropy: the level at which the longer step is one texel.
static NodeId level_for_steps(Graph *graph, Value sampler, const Value *steps) {
  NodeId across = squared_texels(graph, sampler, steps[0]);
  NodeId longer = apply2(graph, OP_MAX, across, squared_texels(graph, sampler, steps[1]));
  return scale(graph, 0.5, apply1(graph, OP_LOG2, at_least(graph, longer, 0x1p-40)));
}

static NodeId sample(Graph *graph, const Builtin *builtin, const Value *arguments) {
  Value sampler = arguments[0];
  const Value *next = arguments + 2;
  NodeId level = number(graph, 0);
  if (builtin->read & READ_HAS_LEVEL) level = next++->parts[0];
  if (builtin->read & READ_HAS_GRADIENTS) {
    level = level_for_steps(graph, sampler, next);
    next += 2;
  }
  NodeId place = coordinates(graph, builtin, sampler.type->shape, arguments[1]);
  NodeId offset =
      builtin->read & READ_HAS_OFFSET ? vector(graph, next->parts, next->type->size) : 0;
  return apply(graph, OP_TEXTURE, (NodeId[]){sampler.parts[0], place, level, offset});
}

void scalarise_texture(Graph *graph, const Builtin *builtin, const Value *arguments, Value result) {
  if (builtin->id == BUILTIN_TEXTURE_SIZE) {
    measure(graph, arguments[0], arguments[1].parts[0], result);
    return;
  }
  NodeId read = (builtin->id == BUILTIN_TEXTURE ? sample : fetch)(graph, builtin, arguments);
  for (int i = 0; i < 4; i++) result.parts[i] = component(graph, read, i);
}
