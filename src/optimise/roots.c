#include "ir/rebuild.h"
#include "optimise/passes.h"
#include "optimise/rounding.h"

// sqrt(x) = x * inversesqrt(x), if x is neither negative nor infinite.
static NodeId root_from_reciprocal(Rebuild *rebuild, NodeId radicand) {
  const Node *node = node_at(rebuild->from, radicand);
  if (node->interval.low < 0 || (node->interval.hazards & MAY_BE_INFINITE)) return 0;
  bool is_floored = node->op == OP_MAX && has_value(rebuild->from, node->operands[1], TINY);
  NodeId source = is_floored ? node->operands[0] : radicand;
  if (!rebuild->uses[graph_find(rebuild->from, OP_SAFE_RSQRT, source, 0)]) return 0;
  return multiply(rebuild->to, rebuild->map[radicand],
                  apply1(rebuild->to, OP_SAFE_RSQRT, rebuild->map[source]));
}

Graph *share_roots(const Graph *graph) {
  if (!graph->holds[OP_SQRT] || !graph->holds[OP_SAFE_RSQRT]) return NULL;
  Rebuild rebuild = rebuild_begin(graph, 1);
  const uint8_t *marks = mark_rounding(graph, rebuild.uses, rebuild.scratch);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    bool is_smooth_root = node->op == OP_SQRT && !marks[rebuild.at];
    NodeId replacement = is_smooth_root ? root_from_reciprocal(&rebuild, node->operands[0]) : 0;
    rebuild_set(&rebuild, replacement ? replacement : rebuild_copy(&rebuild, rebuild.map));
  }
  return rebuild_finish(&rebuild);
}
