#include "derive/texture.h"

int texture_arguments(const Graph *graph, const Node *read, NodeId arguments[4]) {
  const Node *place = node_at(graph, read->operands[1]);
  for (int i = 0; i < place->arity; i++) arguments[i] = place->operands[i];
  arguments[place->arity] = read->operands[2];
  return place->arity + 1;
}

// Reads the texture again with one argument moved.
static NodeId read_beside(Graph *graph, const Node *read, int channel, int moved, NodeId by) {
  NodeId at[4] = {0};
  int level = texture_arguments(graph, read, at) - 1;
  at[moved] = add(graph, at[moved], by);
  NodeId offset = read->arity == 4 ? read->operands[3] : 0;
  NodeId operands[MOST_OPERANDS] = {read->operands[0], vector(graph, at, level), at[level], offset};
  return component(graph, apply(graph, OP_TEXTURE, operands), channel);
}

// A face reaches from -m to m, where m is the direction's largest component.
static NodeId width_of_face(Graph *graph, const NodeId *direction) {
  NodeId largest = number(graph, (float)1e-12);
  for (int i = 0; i < 3; i++)
    largest = apply2(graph, OP_MAX, apply1(graph, OP_ABS, direction[i]), largest);
  return scale(graph, 2, largest);
}

static NodeId texel_size(Graph *graph, const Node *read, int axis) {
  bool is_cube = type_of_node(node_at(graph, read->operands[0]))->shape == SHAPE_CUBE;
  NodeId texels =
      component(graph, apply1(graph, OP_TEXTURE_SIZE, read->operands[0]), is_cube ? 0 : axis);
  NodeId size =
      divide(graph, apply1(graph, OP_EXP2, at_least(graph, read->operands[2], 0)), texels);
  if (!is_cube) return size;
  return multiply(graph, size, width_of_face(graph, node_at(graph, read->operands[1])->operands));
}

// An array's layer is never asked for: it has been rounded, and so does not vary.
NodeId texture_partial(Graph *graph, const Node *read, int channel, int argument) {
  bool is_level = argument == node_at(graph, read->operands[1])->arity;
  NodeId step = is_level ? number(graph, 0.01) : texel_size(graph, read, argument);
  NodeId after = read_beside(graph, read, channel, argument, step);
  NodeId before = read_beside(graph, read, channel, argument, negate(graph, step));
  NodeId rise = subtract(graph, after, before);
  return divide(graph, rise, scale(graph, 2, step));
}
