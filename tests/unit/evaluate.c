#include "evaluate.h"

#include "../support/testing.h"

static double value_of(const Graph *graph, const Node *node, const double *values, Vertex vertex) {
  if (node->op == OP_CONSTANT) return node->value;
  if (node->op == OP_INPUT)
    return (node->input.index == INPUT_NORMAL ? vertex.normal
                                              : vertex.position)[node->input.offset];
  if (node->op == OP_VECTOR) return 0;
  if (node->op == OP_DOT) {
    const Node *a = node_at(graph, node->operands[0]), *b = node_at(graph, node->operands[1]);
    double sum = 0;
    for (int i = 0; i < a->arity; i++) sum += values[a->operands[i]] * values[b->operands[i]];
    return sum;
  }
  double operands[MOST_OPERANDS] = {0};
  for (int i = 0; i < node->arity; i++) operands[i] = values[node->operands[i]];
  return operations[node->op].value(operands);
}

double *evaluate_graph(const Graph *graph, Vertex vertex) {
  double *values = pool_allocate(sizeof(double) * graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    values[id] = value_of(graph, node_at(graph, id), values, vertex);
  return values;
}

double roll(uint64_t *seed) {
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return (double)(*seed >> 11) * 0x1p-52 - 1;
}
