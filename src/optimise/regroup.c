// In x * (a * b), any two of the three could be multiplied first. Each such product votes for its
// three pairs, and then takes the pair with the most votes.
#include "ir/dependence.h"
#include "ir/rebuild.h"
#include "optimise/passes.h"
#include "optimise/product.h"
#include "optimise/rounding.h"

// A product that is needed anyway outweighs a few that are only hoped for.
enum { VOTES_OF_EXISTING = 3 };

typedef struct {
  Rebuild rebuild;
  const uint8_t *marks, *sources;
  const bool *is_steep, *is_fixed;
  bool *is_inner;  // the private half of a product of three
  Graph *pairs;    // numbers the pairs
  LIST(int) votes; // for each of those
} Regrouper;

// A driver moves constants along a chain of products and merges them. So a chain under a huge or
// tiny one keeps its order, in which that one meets its opposite before any other.
static bool *mark_fixed_chains(const Rebuild *rebuild) {
  const Graph *graph = rebuild->from;
  bool *is_fixed = NEW_ARRAY(rebuild->scratch, bool, graph->nodes.count);
  for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
    const Node *node = node_at(graph, id);
    if (!rebuild->uses[id] || node->op != OP_MULTIPLY) continue;
    const Node *first = node_at(graph, node->operands[0]);
    is_fixed[id] |= first->op == OP_CONSTANT && !is_mergeable(first->value);
    for (int i = 0; is_fixed[id] && i < 2; i++)
      is_fixed[node->operands[i]] |= rebuild->uses[node->operands[i]] == 1;
  }
  return is_fixed;
}

static bool is_smooth_product(const Regrouper *regrouper, NodeId id) {
  const Node *node = node_at(regrouper->rebuild.from, id);
  return node->op == OP_MULTIPLY && node->scalar == SCALAR_FLOAT && !regrouper->marks[id] &&
         !regrouper->is_fixed[id];
}

// Gives the inner product, or 0. Its own two factors come last.
static NodeId three_factors(const Regrouper *regrouper, NodeId id, NodeId factors[3]) {
  const Graph *graph = regrouper->rebuild.from;
  for (int i = 0; i < 2 && is_smooth_product(regrouper, id); i++) {
    NodeId inner = node_at(graph, id)->operands[i];
    if (!is_smooth_product(regrouper, inner) || regrouper->rebuild.uses[inner] > 1) continue;
    factors[0] = node_at(graph, id)->operands[!i];
    factors[1] = node_at(graph, inner)->operands[0];
    factors[2] = node_at(graph, inner)->operands[1];
    return inner;
  }
  return 0;
}

static int *votes_for(Regrouper *regrouper, NodeId a, NodeId b) {
  NodeId id = graph_intern(regrouper->pairs,
                           &(Node){.op = OP_INPUT, .operands = {a < b ? a : b, a < b ? b : a}});
  while (regrouper->votes.count <= id) PUSH(regrouper->rebuild.scratch, regrouper->votes, 0);
  return &regrouper->votes.items[id];
}

// From the top down, so that a long product falls into separate threes.
static void count_votes(Regrouper *regrouper) {
  const Graph *graph = regrouper->rebuild.from;
  for (NodeId id = graph->nodes.count - 1, factors[3]; id > 0; id--) {
    const Node *node = node_at(graph, id);
    if (!regrouper->rebuild.uses[id] || node->op != OP_MULTIPLY || regrouper->is_inner[id])
      continue;
    NodeId inner = three_factors(regrouper, id, factors);
    regrouper->is_inner[inner] = true;
    if (!inner) *votes_for(regrouper, node->operands[0], node->operands[1]) += VOTES_OF_EXISTING;
    for (int i = 0; inner && i < 3; i++)
      ++*votes_for(regrouper, factors[(i + 1) % 3], factors[(i + 2) % 3]);
  }
}

// With no votes to decide it, a constant goes first, as people write it; and then two factors with
// no slope, whose product the slope needs too.
static NodeId regrouped(Regrouper *regrouper, const NodeId factors[3]) {
  const Graph *graph = regrouper->rebuild.from;
  int left_out = 0, most = 0;
  for (int i = 0; i < 3; i++) {
    NodeId a = factors[i == 0], b = factors[i == 2 ? 1 : 2];
    if (i && regrouper->is_steep[a] && regrouper->is_steep[b]) continue;
    int score = 4 * *votes_for(regrouper, a, b) + (is_constant(graph, a) ? 1 + (i == 2) : 0) +
                2 * (i == 0 && is_constant(graph, a));
    bool is_flat = !((regrouper->sources[a] | regrouper->sources[b]) & DEPENDS_ON_POSITION);
    if (is_flat && !is_constant(graph, a) && !is_constant(graph, b)) score++;
    if (score > most) {
      most = score;
      left_out = i;
    }
  }
  const NodeId *map = regrouper->rebuild.map;
  NodeId pair = multiply(regrouper->rebuild.to, map[factors[left_out == 0]],
                         map[factors[left_out == 2 ? 1 : 2]]);
  return multiply(regrouper->rebuild.to, pair, map[factors[left_out]]);
}

static bool has_product_of_product(const Graph *graph) {
  Arena *scratch = arena_create_child(graph->arena);
  const int *uses = count_uses(graph, scratch);
  bool is_found = false;
  for (NodeId id = 1; id < graph->nodes.count && !is_found; id++) {
    const Node *node = node_at(graph, id);
    for (int i = 0; uses[id] && node->op == OP_MULTIPLY && i < 2; i++)
      is_found |=
          node_at(graph, node->operands[i])->op == OP_MULTIPLY && uses[node->operands[i]] == 1;
  }
  arena_destroy(scratch);
  return is_found;
}

Graph *regroup_products(const Graph *graph) {
  if (!has_product_of_product(graph)) return NULL;
  Regrouper regrouper = {.rebuild = rebuild_begin(graph, 1),
                         .pairs = graph_create(graph->context, 64)};
  Rebuild *rebuild = &regrouper.rebuild;
  regrouper.marks = mark_rounding(graph, rebuild->uses, rebuild->scratch);
  regrouper.sources = mark_dependence(graph, rebuild->scratch);
  regrouper.is_steep = mark_steep(graph, rebuild->scratch);
  regrouper.is_fixed = mark_fixed_chains(rebuild);
  regrouper.is_inner = NEW_ARRAY(rebuild->scratch, bool, graph->nodes.count);
  count_votes(&regrouper);
  while (rebuild_next(rebuild)) {
    NodeId factors[3];
    bool has_three =
        !regrouper.is_inner[rebuild->at] && three_factors(&regrouper, rebuild->at, factors);
    rebuild_set(rebuild,
                has_three ? regrouped(&regrouper, factors) : rebuild_copy(rebuild, rebuild->map));
  }
  graph_destroy(regrouper.pairs);
  return rebuild_finish(rebuild);
}
