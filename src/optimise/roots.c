// sqrt(x) = x * inversesqrt(x), if x is neither negative nor infinite. The slope of a root needs
// that reciprocal anyway. This is chosen before any slope is taken, so that every routine agrees on
// it.
#include "ir/dependence.h"
#include "ir/rebuild.h"
#include "optimise/passes.h"
#include "optimise/rounding.h"

static bool has_reciprocal(const Graph *graph, NodeId radicand) {
  Interval interval = node_at(graph, radicand)->interval;
  return interval.low >= 0 && !(interval.hazards & MAY_BE_INFINITE);
}

Graph *share_roots(const Graph *graph) {
  if (!graph->holds[OP_SQRT]) return NULL;
  Rebuild rebuild = rebuild_begin(graph, 1);
  const uint8_t *marks = mark_rounding(graph, rebuild.uses, rebuild.scratch);
  const uint8_t *sources = mark_dependence(graph, rebuild.scratch);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    NodeId radicand = node->operands[0];
    bool has_slope = node->op == OP_SQRT && (sources[radicand] & DEPENDS_ON_POSITION);
    if (has_slope && !marks[rebuild.at] && has_reciprocal(graph, radicand))
      rebuild_set(&rebuild, apply1(rebuild.to, OP_ROOT, rebuild.map[radicand]));
    else
      rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
  }
  return rebuild_finish(&rebuild);
}
