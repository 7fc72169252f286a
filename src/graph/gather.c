// Each smooth node is followed as a Sum. Its value is built at once too, so that a partial sum
// keeps its place in the order; if a later sum swallows it, that node is simply dead.
#include <math.h>

#include "graph/optimise.h"
#include "graph/rebuild.h"
#include "graph/rounding.h"
#include "graph/sum.h"

// What kinds of node use a value.
enum { USED_BY_SUM = 1, USED_BY_WAVE = 2, USED_OTHERWISE = 4 };

typedef struct {
  Rebuild rebuild;
  Gathering style;
  int *places; // for each old node, 0 or 1 + an index into `sums`
  LIST(Sum) sums;
  LIST(int) free_places;
  int *uses_left;
  uint8_t *users; // of each old node
} Gatherer;

static Sum as_built(Gatherer *gatherer, NodeId old) {
  return sum_of_node(gatherer->rebuild.to, 1, gatherer->rebuild.map[old]);
}

// A shared sum is not taken apart, which would repeat its work, but its scale may come out.
static Sum sum_for(Gatherer *gatherer, NodeId old, bool takes_shared_scale) {
  int place = gatherer->places[old];
  if (!place) return as_built(gatherer, old);
  Sum sum = gatherer->sums.items[place - 1];
  if (gatherer->rebuild.uses[old] == 1) return sum;
  return takes_shared_scale ? sum_collapse(gatherer->rebuild.to, sum) : as_built(gatherer, old);
}

static Sum as_addend(Gatherer *gatherer, NodeId old) {
  return sum_for(gatherer, old, gatherer->users[old] == USED_BY_SUM);
}

static Sum as_factor(Gatherer *gatherer, NodeId old, bool is_squared) {
  bool is_own_square = is_squared && gatherer->rebuild.uses[old] == 2;
  return sum_collapse(gatherer->rebuild.to,
                      sum_for(gatherer, old, is_own_square || gatherer->style.pulls_shared));
}

static bool constant_value(const Gatherer *gatherer, NodeId old, double *value) {
  NodeId id = gatherer->rebuild.map[old];
  if (!is_constant(gatherer->rebuild.to, id)) return false;
  const Graph *unrounded = gatherer->rebuild.from;
  *value =
      (is_constant(unrounded, old) ? node_at(unrounded, old) : node_at(gatherer->rebuild.to, id))
          ->value;
  return true;
}

static bool is_mergeable(double factor) { return fabs(factor) > 1e-9 && fabs(factor) < 1e9; }

static Sum product(Gatherer *gatherer, Op op, NodeId a, NodeId b) {
  Graph *graph = gatherer->rebuild.to;
  double value;
  if (op == OP_MULTIPLY && constant_value(gatherer, a, &value))
    return sum_scale(graph, sum_for(gatherer, b, true), value);
  if (constant_value(gatherer, b, &value) && (op == OP_MULTIPLY || is_mergeable(value)))
    return sum_scale(graph, sum_for(gatherer, a, true), op == OP_MULTIPLY ? value : 1 / value);
  Sum left = as_factor(gatherer, a, a == b);
  Sum right = as_factor(gatherer, b, a == b);
  double above = left.count ? left.scale : left.constant;
  if (!right.count || !is_mergeable(above) || !is_mergeable(right.scale))
    return sum_of_node(graph, 1, rebuild_copy(&gatherer->rebuild, gatherer->rebuild.map));
  NodeId first = left.count ? left.nodes[0] : number(graph, 1);
  const Node *second = node_at(graph, right.nodes[0]);
  bool inverts_twice =
      op == OP_DIVIDE && second->op == OP_DIVIDE && has_value(graph, second->operands[0], 1);
  NodeId core = inverts_twice ? multiply(graph, first, second->operands[1])
                              : apply2(graph, op, first, right.nodes[0]);
  return sum_of_node(graph, op == OP_MULTIPLY ? above * right.scale : above / right.scale, core);
}

static Sum gathered(Gatherer *gatherer, const Node *node) {
  Graph *graph = gatherer->rebuild.to;
  NodeId a = node->operands[0], b = node->operands[1];
  if (node->op == OP_NEGATE)
    return sum_scale(graph, sum_for(gatherer, a, gatherer->style.pulls_shared), -1);
  if (node->op == OP_MULTIPLY || node->op == OP_DIVIDE) return product(gatherer, node->op, a, b);
  Sum left = as_addend(gatherer, a);
  return sum_add(graph, left,
                 sum_scale(graph, as_addend(gatherer, b), node->op == OP_ADD ? 1 : -1));
}

static bool is_arithmetic(const Node *node) {
  return node->scalar == SCALAR_FLOAT && node->op >= OP_NEGATE && node->op <= OP_DIVIDE;
}

static bool is_linear(const Graph *graph, const Node *node) {
  if (node->op == OP_MULTIPLY) return is_constant(graph, node->operands[0]);
  return node->op == OP_ADD || node->op == OP_SUBTRACT;
}

static uint8_t *find_users(const Rebuild *rebuild, const uint8_t *marks) {
  const Graph *graph = rebuild->from;
  uint8_t *users = NEW_ARRAY(rebuild->scratch, uint8_t, graph->nodes.count);
  for (int i = 0; i < graph->results.count; i++) users[graph->results.items[i]] = USED_OTHERWISE;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    bool is_wave = node->op == OP_SIN || node->op == OP_COS || node->op == OP_EXP;
    int kind = is_wave                                ? USED_BY_WAVE
               : is_linear(graph, node) && !marks[id] ? USED_BY_SUM
                                                      : USED_OTHERWISE;
    for (int i = 0; rebuild->uses[id] && i < node->arity; i++) users[node->operands[i]] |= kind;
  }
  return users;
}

// A sum is large, so its place is reused after its last use.
static void release_operands(Gatherer *gatherer, const Node *node) {
  for (int i = 0; i < node->arity; i++) {
    NodeId operand = node->operands[i];
    if (--gatherer->uses_left[operand] == 0 && gatherer->places[operand])
      PUSH(gatherer->rebuild.scratch, gatherer->free_places, gatherer->places[operand]);
  }
}

static NodeId keep(Gatherer *gatherer, Sum sum) {
  if (!gatherer->free_places.count) {
    PUSH(gatherer->rebuild.scratch, gatherer->sums, sum);
    PUSH(gatherer->rebuild.scratch, gatherer->free_places, gatherer->sums.count);
  }
  int place = gatherer->free_places.items[--gatherer->free_places.count];
  gatherer->places[gatherer->rebuild.at] = place;
  // A GPU scales the operand of sin, cos and exp by a constant, with which a last factor merges.
  bool is_phase = gatherer->style.is_last && gatherer->users[gatherer->rebuild.at] == USED_BY_WAVE;
  Sum *kept = &gatherer->sums.items[place - 1];
  *kept = is_phase ? sum_with_leading_factor(sum) : sum;
  if (kept->count) sum_build_addends(gatherer->rebuild.to, kept);
  return sum_build(gatherer->rebuild.to, *kept);
}

Graph *gather_constants(const Graph *graph, Gathering style) {
  Gatherer gatherer = {.rebuild = rebuild_begin(graph, 2), .style = style};
  Rebuild *rebuild = &gatherer.rebuild;
  rebuild->to->rounds_constants = style.is_last;
  const uint8_t *marks = mark_rounding(graph, rebuild->uses, rebuild->scratch);
  gatherer.places = NEW_ARRAY(rebuild->scratch, int, graph->nodes.count);
  gatherer.uses_left =
      arena_copy(rebuild->scratch, rebuild->uses, sizeof(int) * graph->nodes.count);
  gatherer.users = find_users(rebuild, marks);
  for (const Node *node; (node = rebuild_next(rebuild));) {
    bool is_smooth = is_arithmetic(node) && !marks[rebuild->at];
    rebuild_set(rebuild, is_smooth ? keep(&gatherer, gathered(&gatherer, node))
                                   : rebuild_copy(rebuild, rebuild->map));
    release_operands(&gatherer, node);
  }
  return rebuild_finish(rebuild);
}
