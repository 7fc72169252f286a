// Each smooth node is followed as a Sum. Its value is built at once too, so that a partial sum
// keeps its place in the order; if a later sum swallows it, that node is simply dead.
#include <math.h>

#include "ir/rebuild.h"
#include "optimise/passes.h"
#include "optimise/rounding.h"
#include "optimise/sum.h"

typedef struct {
  bool pulls_shared; // a constant moves out of a product even if others use that product
  // Until the last time, merged constants keep 64 bits, so that equal ones stay equal. Then they
  // are rounded, and sin(a * x + b * t) becomes sin(a * (x + b / a * t)).
  bool is_last;
} ReassociateOptions;

// What kinds of node use a value.
enum { USED_BY_SUM = 1, USED_BY_WAVE = 2, USED_OTHERWISE = 4 };

typedef struct {
  Rebuild rebuild;
  ReassociateOptions options;
  int *places; // for each old node, 0 or 1 + an index into `sums`
  LIST(Sum) sums;
  LIST(int) free_places;
  int *uses_left;
  uint8_t *users; // of each old node
} Reassociator;

static Sum as_built(Reassociator *pass, NodeId old) {
  return sum_of_node(pass->rebuild.to, 1, pass->rebuild.map[old]);
}

// A shared sum is not taken apart, which would repeat its work, but its scale may come out.
static Sum sum_for(Reassociator *pass, NodeId old, bool takes_shared_scale) {
  int place = pass->places[old];
  if (!place) return as_built(pass, old);
  Sum sum = pass->sums.items[place - 1];
  if (pass->rebuild.uses[old] == 1) return sum;
  return takes_shared_scale ? sum_collapse(pass->rebuild.to, sum) : as_built(pass, old);
}

static Sum as_addend(Reassociator *pass, NodeId old) {
  return sum_for(pass, old, pass->users[old] == USED_BY_SUM);
}

static Sum as_factor(Reassociator *pass, NodeId old, bool is_squared) {
  bool is_own_square = is_squared && pass->rebuild.uses[old] == 2;
  return sum_collapse(pass->rebuild.to,
                      sum_for(pass, old, is_own_square || pass->options.pulls_shared));
}

static bool constant_value(const Reassociator *pass, NodeId old, double *value) {
  NodeId id = pass->rebuild.map[old];
  if (!is_constant(pass->rebuild.to, id)) return false;
  const Graph *unrounded = pass->rebuild.from;
  *value = (is_constant(unrounded, old) ? node_at(unrounded, old) : node_at(pass->rebuild.to, id))
               ->value;
  return true;
}

static bool is_mergeable(double factor) { return fabs(factor) > 1e-9 && fabs(factor) < 1e9; }

static Sum product(Reassociator *pass, Op op, NodeId a, NodeId b) {
  Graph *graph = pass->rebuild.to;
  double value;
  if (op == OP_MULTIPLY && constant_value(pass, a, &value))
    return sum_scale(graph, sum_for(pass, b, true), value);
  if (constant_value(pass, b, &value) && (op == OP_MULTIPLY || is_mergeable(value)))
    return sum_scale(graph, sum_for(pass, a, true), op == OP_MULTIPLY ? value : 1 / value);
  Sum left = as_factor(pass, a, a == b);
  Sum right = as_factor(pass, b, a == b);
  double above = left.count ? left.scale : left.constant;
  if (!right.count || !is_mergeable(above) || !is_mergeable(right.scale))
    return sum_of_node(graph, 1, rebuild_copy(&pass->rebuild, pass->rebuild.map));
  NodeId first = left.count ? left.nodes[0] : number(graph, 1);
  const Node *second = node_at(graph, right.nodes[0]);
  bool inverts_twice =
      op == OP_DIVIDE && second->op == OP_DIVIDE && has_value(graph, second->operands[0], 1);
  NodeId core = inverts_twice ? multiply(graph, first, second->operands[1])
                              : apply2(graph, op, first, right.nodes[0]);
  return sum_of_node(graph, op == OP_MULTIPLY ? above * right.scale : above / right.scale, core);
}

static Sum as_sum(Reassociator *pass, const Node *node) {
  Graph *graph = pass->rebuild.to;
  NodeId a = node->operands[0], b = node->operands[1];
  if (node->op == OP_NEGATE)
    return sum_scale(graph, sum_for(pass, a, pass->options.pulls_shared), -1);
  if (node->op == OP_MULTIPLY || node->op == OP_DIVIDE) return product(pass, node->op, a, b);
  Sum left = as_addend(pass, a);
  return sum_add(graph, left, sum_scale(graph, as_addend(pass, b), node->op == OP_ADD ? 1 : -1));
}

static bool is_arithmetic(const Node *node) {
  return node->scalar == SCALAR_FLOAT && has_trait(node->op, ARITHMETIC);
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
static void release_operands(Reassociator *pass, const Node *node) {
  for (int i = 0; i < node->arity; i++) {
    NodeId operand = node->operands[i];
    if (--pass->uses_left[operand] == 0 && pass->places[operand])
      PUSH(pass->rebuild.scratch, pass->free_places, pass->places[operand]);
  }
}

static NodeId keep(Reassociator *pass, Sum sum) {
  if (!pass->free_places.count) {
    PUSH(pass->rebuild.scratch, pass->sums, sum);
    PUSH(pass->rebuild.scratch, pass->free_places, pass->sums.count);
  }
  int place = pass->free_places.items[--pass->free_places.count];
  pass->places[pass->rebuild.at] = place;
  // A GPU scales the operand of sin, cos and exp by a constant, with which a last factor merges.
  bool is_phase = pass->options.is_last && pass->users[pass->rebuild.at] == USED_BY_WAVE;
  Sum *kept = &pass->sums.items[place - 1];
  *kept = is_phase ? sum_with_leading_factor(sum) : sum;
  if (kept->count) sum_build_addends(pass->rebuild.to, kept);
  return sum_build(pass->rebuild.to, *kept);
}

static Graph *reassociate(const Graph *graph, ReassociateOptions options) {
  Reassociator pass = {.rebuild = rebuild_begin(graph, 2), .options = options};
  Rebuild *rebuild = &pass.rebuild;
  rebuild->to->rounds_constants = options.is_last;
  const uint8_t *marks = mark_rounding(graph, rebuild->uses, rebuild->scratch);
  pass.places = NEW_ARRAY(rebuild->scratch, int, graph->nodes.count);
  pass.uses_left = arena_copy(rebuild->scratch, rebuild->uses, sizeof(int) * graph->nodes.count);
  pass.users = find_users(rebuild, marks);
  for (const Node *node; (node = rebuild_next(rebuild));) {
    bool is_smooth = is_arithmetic(node) && !marks[rebuild->at];
    rebuild_set(rebuild,
                is_smooth ? keep(&pass, as_sum(&pass, node)) : rebuild_copy(rebuild, rebuild->map));
    release_operands(&pass, node);
  }
  return rebuild_finish(rebuild);
}

Graph *reassociate_values(const Graph *graph) {
  return reassociate(graph, (ReassociateOptions){0});
}

Graph *reassociate_finally(const Graph *graph) {
  return reassociate(graph, (ReassociateOptions){.is_last = true});
}

Graph *reassociate_pulling_shared(const Graph *graph) {
  return reassociate(graph, (ReassociateOptions){.pulls_shared = true, .is_last = true});
}
