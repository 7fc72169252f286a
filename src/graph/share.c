#include "graph/optimise.h"
#include "graph/rebuild.h"
#include "graph/rounding.h"

typedef struct {
  Rebuild rebuild;
  const uint8_t *marks;
  Graph *pairs;    // a node for each constant and operand that could be multiplied first
  LIST(int) votes; // for each of those
} Sharer;

static bool is_scaling(const Graph *graph, const Node *node) {
  return node->op == OP_MULTIPLY && node->scalar == SCALAR_FLOAT &&
         is_constant(graph, node->operands[0]);
}

// For `k * (a * b)` that may be regrouped, gives `a * b`.
static const Node *scaled_product(const Sharer *sharer, NodeId id) {
  const Graph *graph = sharer->rebuild.from;
  const Node *node = node_at(graph, id);
  if (!is_scaling(graph, node) || sharer->marks[id]) return NULL;
  const Node *product = node_at(graph, node->operands[1]);
  bool is_private = sharer->rebuild.uses[node->operands[1]] == 1;
  return product->op == OP_MULTIPLY && is_private && !is_scaling(graph, product) ? product : NULL;
}

static int *votes_for(Sharer *sharer, NodeId factor, NodeId operand) {
  Node pair = {.op = OP_INPUT, .operands = {0, operand}};
  NodeId rounded = number(sharer->pairs, (float)node_at(sharer->rebuild.from, factor)->value);
  pair.operands[0] = rounded;
  NodeId id = graph_intern(sharer->pairs, &pair);
  while (sharer->votes.count <= id) PUSH(sharer->rebuild.scratch, sharer->votes, 0);
  return &sharer->votes.items[id];
}

static void count_votes(Sharer *sharer) {
  const Graph *graph = sharer->rebuild.from;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!sharer->rebuild.uses[id] || !is_scaling(graph, node)) continue;
    const Node *product = scaled_product(sharer, id);
    if (!product) *votes_for(sharer, node->operands[0], node->operands[1]) += 2;
    for (int i = 0; product && i < 2; i++)
      ++*votes_for(sharer, node->operands[0], product->operands[i]);
  }
}

static NodeId regrouped(Sharer *sharer, NodeId factor, const Node *product) {
  const NodeId *map = sharer->rebuild.map;
  int first_votes = *votes_for(sharer, factor, product->operands[0]);
  int best = *votes_for(sharer, factor, product->operands[1]) > first_votes;
  NodeId scaled = multiply(sharer->rebuild.to, map[factor], map[product->operands[best]]);
  return multiply(sharer->rebuild.to, scaled, map[product->operands[!best]]);
}

// sqrt(x) = x * inversesqrt(x), if x is neither negative nor infinite.
static NodeId root_from_reciprocal(Sharer *sharer, NodeId radicand) {
  Rebuild *rebuild = &sharer->rebuild;
  Range range = node_at(rebuild->from, radicand)->range;
  if (range.low < 0 || (range.hazards & MAY_BE_INFINITE) || sharer->marks[rebuild->at]) return 0;
  const Node *node = node_at(rebuild->from, radicand);
  bool is_floored = node->op == OP_MAX && has_value(rebuild->from, node->operands[1], TINY);
  NodeId source = is_floored ? node->operands[0] : radicand;
  if (!rebuild->uses[graph_find(rebuild->from, OP_SAFE_RSQRT, source, 0)]) return 0;
  return multiply(rebuild->to, rebuild->map[radicand],
                  apply1(rebuild->to, OP_SAFE_RSQRT, rebuild->map[source]));
}

static NodeId shared(Sharer *sharer, const Node *node) {
  if (node->op == OP_CONSTANT && node->scalar == SCALAR_FLOAT)
    return number(sharer->rebuild.to, (float)node->value);
  if (node->op == OP_SQRT) return root_from_reciprocal(sharer, node->operands[0]);
  const Node *product = scaled_product(sharer, sharer->rebuild.at);
  return product ? regrouped(sharer, node->operands[0], product) : 0;
}

Graph *share_work(const Graph *graph) {
  Sharer sharer = {.rebuild = rebuild_begin(graph, 1), .pairs = graph_create(graph->context, 64)};
  Rebuild *rebuild = &sharer.rebuild;
  sharer.marks = mark_rounding(graph, rebuild->uses, rebuild->scratch);
  count_votes(&sharer);
  for (const Node *node; (node = rebuild_next(rebuild));) {
    NodeId replacement = shared(&sharer, node);
    rebuild_set(rebuild, replacement ? replacement : rebuild_copy(rebuild, rebuild->map));
  }
  graph_destroy(sharer.pairs);
  return rebuild_finish(rebuild);
}
