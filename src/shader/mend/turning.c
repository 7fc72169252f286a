// A shader may turn its position and its normal alike by constants, as with `.xzy`. That leaves no
// data in common, and a swizzle not even a node. So the graph is worked out in numbers, for a
// normal along each axis in turn, with each matrix the identity and each other input 1.
#include <math.h>

#include "shader/mend/values.h"

static double neutral_input(const Lowerer *lowerer, const Node *node) {
  const Variable *variable = lowerer->checked->inputs.items[node->input.index];
  const Type *type = variable ? element_or_self(variable->type) : NULL;
  if (!type || !is_matrix(type)) return 1;
  int offset = node->input.offset % type->size;
  return offset / type->rows == offset % type->rows;
}

static double value_of(const Lowerer *lowerer, const Node *node, const Response *responses,
                       int trial) {
  const Graph *graph = lowerer->graph;
  if (node->op == OP_CONSTANT) return node->value;
  if (node->op == OP_INPUT) return neutral_input(lowerer, node);
  if (node->op == OP_LOOKUP) return responses[node->operands[0]].at[trial];
  if (node->op == OP_DOT) {
    const Node *left = node_at(graph, node->operands[0]),
               *right = node_at(graph, node->operands[1]);
    double sum = 0;
    for (int i = 0; i < left->arity; i++)
      sum += responses[left->operands[i]].at[trial] * responses[right->operands[i]].at[trial];
    return sum;
  }
  if (!operations[node->op].value || node->scalar != SCALAR_FLOAT) return 1;
  double operands[MOST_OPERANDS] = {0};
  for (int i = 0; i < node->arity; i++) operands[i] = responses[node->operands[i]].at[trial];
  return operations[node->op].value(operands);
}

void find_response(const Lowerer *lowerer, Response *responses, NodeId id, int axis) {
  const Node *node = node_at(lowerer->graph, id);
  for (int trial = 0; trial < TRIAL_NORMALS; trial++) {
    double along = axis == trial / 2 ? 1 - 2 * (trial % 2) : 0;
    responses[id].at[trial] = (float)(axis < 0 ? value_of(lowerer, node, responses, trial) : along);
  }
}

// One that has lost a dimension, as a colour times one component has, is no normal any more.
bool is_turned(const Response *responses, const NodeId parts[3]) {
  double map[3][3], size = 0, stray = 0, volume = 0;
  for (int i = 0; i < 9; i++) {
    const float *at = &responses[parts[i / 3]].at[i % 3 * 2];
    map[i / 3][i % 3] = at[0] - at[1];
    size = fmax(size, fabs(map[i / 3][i % 3]));
    stray = fmax(stray, fabs(map[i / 3][i % 3] - (i % 4 ? 0 : map[0][0])));
  }
  for (int i = 0; i < 3; i++) {
    int j = (i + 1) % 3, k = (i + 2) % 3;
    volume += map[0][i] * (map[1][j] * map[2][k] - map[1][k] * map[2][j]);
  }
  return stray > 1e-4 * size && fabs(volume) > 1e-6 * size * size * size;
}
