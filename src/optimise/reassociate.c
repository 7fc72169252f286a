// Merges constant factors and cancels terms: `3 * (2 * x)` is `6 * x`, and `(q - p) + p` is `q`.
//
// Each smooth node is followed as a Sum. Its value is built at once too, so that a partial sum
// keeps its place in the order; if a later sum swallows it, that node is simply dead.
#include "ir/dependence.h"
#include "ir/rebuild.h"
#include "optimise/passes.h"
#include "optimise/product.h"
#include "optimise/rounding.h"
#include "optimise/sum.h"

typedef struct {
  bool pulls_shared;   // a constant moves out of a product even if others use that product
  bool factors_phases; // sin(a * x + b * t) becomes sin(a * (x + b / a * t))
  bool rounds;         // until then merged constants keep 64 bits, so that equal ones stay equal
} ReassociateOptions;

// What kinds of node use a value.
enum { USED_BY_SUM = 1, USED_BY_WAVE = 2, USED_OTHERWISE = 4 };

typedef struct {
  Rebuild rebuild;
  ReassociateOptions options;
  const uint8_t *marks, *sources;
  int *places; // for each old node, 0 or 1 + an index into `sums`
  LIST(Sum) sums;
  LIST(int) free_places;
  int *uses_left;
  uint8_t *users; // of each old node
} Reassociator;

static bool follows_vertex(const Reassociator *pass, NodeId old) {
  return pass->sources[old] & DEPENDS_ON_POSITION;
}

static Sum as_built(Reassociator *pass, NodeId old) {
  return sum_of_node(pass->rebuild.to, 1, pass->rebuild.map[old], follows_vertex(pass, old));
}

// A product in the position stays as it is, but a slope may take it apart for its own use.
static Sum of_final_value(Reassociator *pass, NodeId old) {
  const Graph *graph = pass->rebuild.from;
  const Node *node = node_at(graph, old);
  bool is_scaled = node->op == OP_MULTIPLY && is_constant(graph, node->operands[0]);
  if (pass->marks[old] != IS_FINAL || !is_scaled) return as_built(pass, old);
  double factor = node_at(graph, node->operands[0])->value;
  return sum_scale(pass->rebuild.to, as_built(pass, node->operands[1]), factor);
}

// A shared sum is not taken apart, which would repeat its work, but its scale may come out.
static Sum sum_for(Reassociator *pass, NodeId old, bool takes_shared_scale) {
  int place = pass->places[old];
  if (!place) return takes_shared_scale ? of_final_value(pass, old) : as_built(pass, old);
  Sum sum = pass->sums.items[place - 1];
  if (pass->rebuild.uses[old] == 1) return sum;
  return takes_shared_scale ? sum_collapse(pass->rebuild.to, sum) : as_built(pass, old);
}

static Sum as_addend(Reassociator *pass, NodeId old) {
  return sum_for(pass, old, pass->users[old] == USED_BY_SUM);
}

static Sum as_factor(Reassociator *pass, NodeId old, bool is_squared) {
  bool is_own_square = is_squared && pass->rebuild.uses[old] == 2;
  Sum sum = sum_for(pass, old, is_own_square || pass->options.pulls_shared);
  return sum_collapse(pass->rebuild.to, sum);
}

static bool constant_value(const Reassociator *pass, NodeId old, double *value) {
  const Node *unrounded = node_at(pass->rebuild.from, old);
  const Node *copy = node_at(pass->rebuild.to, pass->rebuild.map[old]);
  if (copy->op != OP_CONSTANT) return false;
  *value = unrounded->op == OP_CONSTANT ? unrounded->value : copy->value;
  return true;
}

// A product or a quotient of two values, with their constant factors taken out.
static Sum with_factors_outside(Reassociator *pass, Op op, NodeId a, NodeId b) {
  Graph *graph = pass->rebuild.to;
  bool is_generic = follows_vertex(pass, pass->rebuild.at);
  Sum left = as_factor(pass, a, a == b);
  Sum right = as_factor(pass, b, a == b);
  NodeId first = left.addends[0].node;
  NodeId second = right.addends[0].node;
  if (!second || !is_mergeable(left.scale) || !is_mergeable(right.scale))
    return sum_of_node(graph, 1, rebuild_copy(&pass->rebuild, pass->rebuild.map), is_generic);
  if (!first) first = number(graph, 1);
  if (op == OP_MULTIPLY)
    return sum_of_node(graph, left.scale * right.scale, multiply(graph, first, second), is_generic);
  const Node *divisor = node_at(graph, second);
  bool inverts_twice = divisor->op == OP_DIVIDE && has_value(graph, divisor->operands[0], 1);
  NodeId core =
      inverts_twice ? multiply(graph, first, divisor->operands[1]) : divide(graph, first, second);
  return sum_of_node(graph, left.scale / right.scale, core, is_generic);
}

static Sum product(Reassociator *pass, Op op, NodeId a, NodeId b) {
  Graph *graph = pass->rebuild.to;
  double value;
  if (op == OP_MULTIPLY && constant_value(pass, a, &value))
    return sum_scale(graph, sum_for(pass, b, true), value);
  if (op == OP_MULTIPLY && constant_value(pass, b, &value))
    return sum_scale(graph, sum_for(pass, a, true), value);
  if (op == OP_DIVIDE && constant_value(pass, b, &value) && is_mergeable(value))
    return sum_scale(graph, sum_for(pass, a, true), 1 / value);
  return with_factors_outside(pass, op, a, b);
}

static Sum as_sum(Reassociator *pass, const Node *node) {
  Graph *graph = pass->rebuild.to;
  NodeId a = node->operands[0];
  NodeId b = node->operands[1];
  if (node->op == OP_NEGATE)
    return sum_scale(graph, sum_for(pass, a, pass->options.pulls_shared), -1);
  if (node->op == OP_MULTIPLY || node->op == OP_DIVIDE) return product(pass, node->op, a, b);
  Sum left = as_addend(pass, a);
  Sum right = as_addend(pass, b);
  if (node->op == OP_SUBTRACT) right = sum_scale(graph, right, -1);
  return sum_add(graph, left, right);
}

static int kind_of_user(const Reassociator *pass, NodeId id) {
  const Graph *graph = pass->rebuild.from;
  const Node *node = node_at(graph, id);
  if (node->op == OP_SIN || node->op == OP_COS || node->op == OP_EXP) return USED_BY_WAVE;
  bool scales = node->op == OP_MULTIPLY && is_constant(graph, node->operands[0]);
  bool is_linear = scales || node->op == OP_ADD || node->op == OP_SUBTRACT;
  return is_linear && !pass->marks[id] ? USED_BY_SUM : USED_OTHERWISE;
}

static uint8_t *find_users(const Reassociator *pass) {
  const Graph *graph = pass->rebuild.from;
  uint8_t *users = NEW_ARRAY(pass->rebuild.scratch, uint8_t, graph->nodes.count);
  for (int i = 0; i < graph->results.count; i++) users[graph->results.items[i]] = USED_OTHERWISE;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    int kind = pass->rebuild.uses[id] ? kind_of_user(pass, id) : 0;
    for (int i = 0; i < node->arity; i++) users[node->operands[i]] |= kind;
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
  bool is_phase = pass->options.factors_phases && pass->users[pass->rebuild.at] == USED_BY_WAVE;
  Sum *kept = &pass->sums.items[place - 1];
  *kept = is_phase ? sum_with_leading_factor(sum) : sum;
  return sum_build(pass->rebuild.to, kept);
}

static Graph *reassociate(const Graph *graph, ReassociateOptions options) {
  Reassociator pass = {.rebuild = rebuild_begin(graph, 2), .options = options};
  Rebuild *rebuild = &pass.rebuild;
  rebuild->to->rounds_constants = options.rounds;
  pass.marks = mark_rounding(graph, rebuild->uses, rebuild->scratch);
  pass.sources = mark_dependence(graph, rebuild->scratch);
  pass.places = NEW_ARRAY(rebuild->scratch, int, graph->nodes.count);
  pass.uses_left = arena_copy(rebuild->scratch, rebuild->uses, sizeof(int) * graph->nodes.count);
  pass.users = find_users(&pass);
  for (const Node *node; (node = rebuild_next(rebuild));) {
    bool is_arithmetic = node->scalar == SCALAR_FLOAT && has_trait(node->op, ARITHMETIC);
    if (is_arithmetic && !pass.marks[rebuild->at])
      rebuild_set(rebuild, keep(&pass, as_sum(&pass, node)));
    else
      rebuild_set(rebuild, rebuild_copy(rebuild, rebuild->map));
    release_operands(&pass, node);
  }
  return rebuild_finish(rebuild);
}

Graph *reassociate_values(const Graph *graph) {
  return reassociate(graph, (ReassociateOptions){0});
}

// Where the CPU takes over the clock, its term is free, and is best left as the warp has it.
Graph *reassociate_phases(const Graph *graph) {
  if (graph->precomputed) return NULL;
  return reassociate(graph, (ReassociateOptions){.factors_phases = true});
}

Graph *reassociate_finally(const Graph *graph) {
  return reassociate(graph, (ReassociateOptions){.rounds = true});
}

Graph *reassociate_pulling_shared(const Graph *graph) {
  return reassociate(graph, (ReassociateOptions){.pulls_shared = true, .rounds = true});
}
