#include "ir/rebuild.h"
#include "optimise/passes.h"

// The normal follows the value that --set gave.
Graph *strip_pins(const Graph *graph) {
  if (!graph->holds[OP_PINNED]) return NULL;
  Rebuild rebuild = rebuild_begin(graph, 1);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    if (node->op == OP_PINNED)
      rebuild_set(&rebuild, rebuild.map[node->operands[0]]);
    else
      rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
  }
  return rebuild_finish(&rebuild);
}

static NodeId stripped(Rebuild *rebuild, const Node *node) {
  if (!has_trait(node->op, INTERNAL)) return rebuild_copy(rebuild, rebuild->map);
  NodeId first = rebuild->map[node->operands[0]];
  if (node->op == OP_ROOT)
    return multiply(rebuild->to, first, apply1(rebuild->to, OP_SAFE_RSQRT, first));
  assert(has_trait(node->op, MARKS));
  return first;
}

Graph *strip_markers(const Graph *graph) {
  if (!graph->holds[OP_DETACH] && !graph->holds[OP_WITH_SLOPE] && !graph->holds[OP_ROOT] &&
      !graph->holds[OP_ALONG_MESH] && !graph->holds[OP_IN_CELL])
    return NULL;
  Rebuild rebuild = rebuild_begin(graph, 1);
  for (const Node *node; (node = rebuild_next(&rebuild));)
    rebuild_set(&rebuild, stripped(&rebuild, node));
  return rebuild_finish(&rebuild);
}
