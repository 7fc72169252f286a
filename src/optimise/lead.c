// A GPU multiplies and adds in one step, but the first term of a sum has nothing to be added to:
//
//     p + (2 * x + 6 * y)   becomes   p + 2 * (x + 3 * y)
//
// That term then needs no product, and its factor joins the addition that follows. The terms keep
// their order, and each partial sum its place, so no more values are alive than before.
#include "ir/dependence.h"
#include "ir/rebuild.h"
#include "optimise/passes.h"
#include "optimise/product.h"
#include "optimise/rounding.h"

typedef struct {
  const Graph *graph;
  const int *uses;
  const uint8_t *marks, *sources;
  double *divisors; // of the nodes of each such sum; otherwise 0
} Leader;

// The constant of a private `k * x`, or 0. Only a term that follows the vertex has no round value
// that another constant could spoil.
static double constant_of_term(const Leader *pass, NodeId id) {
  const Node *node = node_at(pass->graph, id);
  if (node->op != OP_MULTIPLY || !is_constant(pass->graph, node->operands[0])) return 0;
  if (pass->marks[id] || pass->uses[id] > 1 || !(pass->sources[id] & DEPENDS_ON_POSITION)) return 0;
  double value = node_at(pass->graph, node->operands[0])->value;
  return is_mergeable(value) ? value : 0;
}

// For a private sum that adds one such term, gives the rest; otherwise 0.
static NodeId split_sum(const Leader *pass, NodeId id, NodeId *term) {
  const Node *node = node_at(pass->graph, id);
  if (!is_smooth_sum(node, pass->marks[id]) || pass->uses[id] > 1) return 0;
  int side = constant_of_term(pass, node->operands[1]) != 0;
  *term = node->operands[side];
  return constant_of_term(pass, *term) != 0 ? node->operands[!side] : 0;
}

static bool mark_sum(Leader *pass, NodeId whole) {
  NodeId first = whole, term;
  for (NodeId rest; (rest = split_sum(pass, first, &term));) first = rest;
  double divisor = constant_of_term(pass, first);
  if (first == whole || divisor == 0) return false;
  for (NodeId id = whole, rest; (rest = split_sum(pass, id, &term)); id = rest)
    pass->divisors[id] = pass->divisors[term] = divisor;
  pass->divisors[first] = divisor;
  return true;
}

// Only where the other side is no product, which would take the addition's free one.
static bool find_sums(Leader *pass) {
  bool is_found = false;
  for (NodeId id = pass->graph->nodes.count - 1; id > 0; id--) {
    const Node *node = node_at(pass->graph, id);
    if (!pass->uses[id] || !is_smooth_sum(node, pass->marks[id])) continue;
    for (int side = 0; side < 2; side++) {
      NodeId other = node->operands[!side];
      if (node_at(pass->graph, other)->op == OP_MULTIPLY && pass->uses[other] == 1) continue;
      if (!mark_sum(pass, node->operands[side])) continue;
      is_found = true;
      break;
    }
  }
  return is_found;
}

static NodeId rewritten(const Leader *pass, Rebuild *rebuild, const Node *node) {
  double divisor = pass->divisors[rebuild->at];
  NodeId operands[MOST_OPERANDS];
  rebuild_operands(rebuild, operands);
  if (divisor != 0 && node->op == OP_MULTIPLY)
    return scale(rebuild->to, constant_of_term(pass, rebuild->at) / divisor, operands[1]);
  for (int side = 0; divisor == 0 && side < node->arity; side++) {
    double factor = pass->divisors[node->operands[side]];
    if (factor == 0) continue;
    operands[side] = scale(rebuild->to, factor, operands[side]);
    return apply(rebuild->to, node->op, operands);
  }
  return rebuild_copy(rebuild, rebuild->map);
}

static Graph *rewrite(const Leader *pass) {
  Rebuild rebuild = rebuild_begin(pass->graph, 1);
  rebuild.to->rounds_constants = true;
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    NodeId replacement = rewritten(pass, &rebuild, node);
    // A name would mislead on a value that has lost its factor.
    if (pass->divisors[rebuild.at] != 0)
      rebuild.map[rebuild.at] = replacement;
    else
      rebuild_set(&rebuild, replacement);
  }
  return rebuild_finish(&rebuild);
}

Graph *lead_sums(const Graph *graph) {
  Arena *scratch = arena_create_child(graph->arena);
  Leader pass = {graph, count_uses(graph, scratch)};
  pass.marks = mark_rounding(graph, pass.uses, scratch);
  pass.sources = mark_dependence(graph, scratch);
  pass.divisors = NEW_ARRAY(scratch, double, graph->nodes.count);
  Graph *result = find_sums(&pass) ? rewrite(&pass) : NULL;
  arena_destroy(scratch);
  return result;
}
