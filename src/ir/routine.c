#include "ir/routine.h"

#include "ir/rebuild.h"

// Where the warp only adds to the position, adding this again gives the same bits.
static NodeId offset_of(Graph *graph, NodeId moved, NodeId start) {
  const Node *sum = node_at(graph, moved);
  if (sum->op == OP_ADD && sum->operands[0] == start) return sum->operands[1];
  if (sum->op == OP_ADD && sum->operands[1] == start) return sum->operands[0];
  if (sum->op == OP_SUBTRACT && sum->operands[0] == start) return negate(graph, sum->operands[1]);
  return subtract(graph, moved, start);
}

Graph *with_offset_for_position(const Graph *values) {
  Graph *graph = copy_graph(values);
  NodeId *results = graph->results.items;
  for (int i = 0; i < 3; i++) {
    NodeId start = input(graph, INPUT_POSITION, i, SCALAR_FLOAT);
    results[RESULT_OFFSET + i] = offset_of(graph, results[RESULT_POSITION + i], start);
    results[RESULT_POSITION + i] = 0;
  }
  return graph;
}
