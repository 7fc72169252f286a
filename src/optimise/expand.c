#include "ir/rebuild.h"
#include "optimise/passes.h"
#include "optimise/rounding.h"

// With `normalize(p)` beside it, `length(p)` stops where that does, just short of zero. The chain
// rule then resolves `normalize(p) * sin(length(p))` at the origin, where it would give 0.
static NodeId root_beside_normalize(Rebuild *rebuild, NodeId old_radicand) {
  if (!rebuild->uses[graph_find(rebuild->from, OP_SAFE_RSQRT, old_radicand, 0)]) return 0;
  NodeId radicand = rebuild->map[old_radicand];
  if (node_at(rebuild->to, radicand)->interval.low < 0) return 0;
  return apply1(rebuild->to, OP_SQRT, lift(rebuild->to, radicand, TINY));
}

// x^1.5 = x * sqrt(x), which is cheaper, and whose root the slope shares.
static NodeId power_by_its_slope(Graph *graph, NodeId base, NodeId exponent) {
  if (!is_constant(graph, exponent) || node_at(graph, exponent)->value != 1.5) return 0;
  return multiply(graph, base, apply1(graph, OP_SQRT, base));
}

// How often each node is a divisor in smooth arithmetic.
static int *count_divisions(const Rebuild *rebuild, const uint8_t *marks) {
  int *divisions = NEW_ARRAY(rebuild->scratch, int, rebuild->from->nodes.count);
  for (NodeId id = 1; id < rebuild->from->nodes.count; id++) {
    const Node *node = node_at(rebuild->from, id);
    if (rebuild->uses[id] && node->op == OP_DIVIDE && !marks[id]) divisions[node->operands[1]]++;
  }
  return divisions;
}

// a / sqrt(x) = a * inversesqrt(x), if nothing else needs the root.
static NodeId quotient_by_root(Rebuild *rebuild, const Node *node, const int *divisions) {
  NodeId divisor = node->operands[1];
  const Node *root = node_at(rebuild->to, rebuild->map[divisor]);
  if (root->op != OP_SQRT || divisions[divisor] != rebuild->uses[divisor]) return 0;
  return multiply(rebuild->to, rebuild->map[node->operands[0]],
                  apply1(rebuild->to, OP_INVERSE_SQRT, root->operands[0]));
}

static NodeId expanded(Rebuild *rebuild, const Node *node, int marks, const int *divisions) {
  NodeId operands[MOST_OPERANDS];
  rebuild_operands(rebuild, operands);
  if (marks & FEEDS_JUMP) return 0;
  switch (node->op) {
  case OP_DOT: return write_out(rebuild->to, OP_DOT, operands);
  case OP_MIX:
    return is_constant(rebuild->to, operands[2]) ? write_out(rebuild->to, OP_MIX, operands) : 0;
  case OP_SQRT: return marks ? 0 : root_beside_normalize(rebuild, node->operands[0]);
  case OP_DIVIDE: return quotient_by_root(rebuild, node, divisions);
  case OP_POW: return power_by_its_slope(rebuild->to, operands[0], operands[1]);
  default: return 0;
  }
}

Graph *expand_calls(const Graph *graph) {
  const bool *holds = graph->holds;
  if (!holds[OP_DOT] && !holds[OP_MIX] && !holds[OP_SQRT] && !holds[OP_POW]) return NULL;
  Rebuild rebuild = rebuild_begin(graph, 2);
  const uint8_t *marks = mark_rounding(graph, rebuild.uses, rebuild.scratch);
  const int *divisions = count_divisions(&rebuild, marks);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    NodeId replacement = expanded(&rebuild, node, marks[rebuild.at], divisions);
    rebuild_set(&rebuild, replacement ? replacement : rebuild_copy(&rebuild, rebuild.map));
  }
  return rebuild_finish(&rebuild);
}
