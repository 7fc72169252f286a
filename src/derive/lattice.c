// A place in a cell is a sum that has a slope close up and none from afar, where `floor(x)` is just
// `x`. To see that, each value that is not a linear function of others gets a made-up slope, and
// the two views of it are carried through the linear operations:
//
//                   x     floor(x)   x - floor(x)   x - fract(x)
//     close up     1.7       0           1.7             0
//     from afar    1.7      1.7           0             1.7
//
// Coordinates belong to one lattice if their cells' numbers meet in a hash. But a cell's number
// that reaches the position with nothing to wrap it, as in terraces or a spline, makes the surface
// rise from cell to cell. The mean slope is not zero then, so that lattice is left alone.
#include "derive/lattice.h"

#include <math.h>

#include "derive/rules.h"
#include "derive/variation.h"
#include "ir/rebuild.h"
#include "ir/structure.h"

// The constants of a simplex's skew, as people paste them, cancel to five digits or so.
#define CANCELLATION 1e-4

typedef struct {
  double near, far; // its slopes
  double level;     // a made-up value, if it does not vary
  NodeId lattice;   // with no slope: a coordinate of the lattice whose cells it rests on, or 0
  NodeId home;      // of a place in a cell: a coordinate of its lattice
  bool wraps;       // so that it does not grow with its operands
  bool is_cell;     // the number of one, made from a coordinate
  bool is_step;     // a sum whose slopes cancel
  // Of a coordinate:
  NodeId parent; // as in union-find; 0 if the node is none
  NodeId next;   // the one before it in its lattice, from the root's `last`
  NodeId last;
  bool rises;
} Facts;

typedef struct {
  Rebuild rebuild;
  const Graph *graph;
  const uint8_t *variation;
  const int *scopes;
  Facts *facts;
} Finder;

// From 1 to 2, and such that no small sum of them cancels.
static double made_up(NodeId id) {
  uint32_t bits = (uint32_t)id * 0x9E3779B1U;
  bits = (bits ^ bits >> 15) * 0x85EBCA6BU;
  return 1 + ldexp(bits ^ bits >> 13, -32);
}

static NodeId root_of(const Finder *finder, NodeId id) {
  Facts *facts = finder->facts;
  for (; facts[id].parent != id; id = facts[id].parent)
    facts[id].parent = facts[facts[id].parent].parent;
  return id;
}

static NodeId as_coordinate(Finder *finder, NodeId id) {
  if (!finder->facts[id].parent) finder->facts[id].parent = id;
  return id;
}

static NodeId joined(Finder *finder, NodeId a, NodeId b) {
  if (a && b) finder->facts[root_of(finder, b)].parent = root_of(finder, a);
  return a ? a : b;
}

static double sum_or_zero(double a, double b) {
  return fabs(a + b) > CANCELLATION * fabs(a) ? a + b : 0;
}

static bool varies(const Finder *finder, NodeId id) { return finder->variation[id] & VARIES; }

static void scale_slopes(Facts *own, const Facts *operand, double factor) {
  own->near += factor * operand->near;
  own->far += factor * operand->far;
}

static bool follow_dot(const Finder *finder, const Node *dot, Facts *own) {
  int fixed = varies(finder, dot->operands[0]);
  if (varies(finder, dot->operands[fixed])) return false;
  const Node *factors = node_at(finder->graph, dot->operands[fixed]);
  const Node *terms = node_at(finder->graph, dot->operands[!fixed]);
  for (int i = 0; i < terms->arity; i++)
    scale_slopes(own, &finder->facts[terms->operands[i]],
                 finder->facts[factors->operands[i]].level);
  return true;
}

// From afar, one with a slope is a new variable, which may have a lattice of its own.
static void make_wrap(Facts *own, NodeId id) {
  own->wraps = true;
  own->far = own->near ? made_up(id) : 0;
}

static void follow_sum(Finder *finder, NodeId id, const Node *node) {
  Facts *own = &finder->facts[id];
  const Facts *a = &finder->facts[node->operands[0]];
  const Facts *b = &finder->facts[node->operands[1]];
  double sign = node->op == OP_ADD ? 1 : -1;
  own->near = sum_or_zero(a->near, sign * b->near);
  own->far = sum_or_zero(a->far, sign * b->far);
  if (a->near && !own->near) {
    NodeId coordinate = node->operands[node->operands[1] < node->operands[0]];
    own->is_step = own->is_cell = true;
    own->far = coordinate == node->operands[0] ? a->far : sign * b->far;
    own->lattice = as_coordinate(finder, coordinate);
  } else if (a->far && !own->far) {
    make_wrap(own, id);
    if (own->near) own->home = a->near ? b->lattice : a->lattice;
  }
}

// Gives false if the node is not linear in what varies.
static bool follow_linear(Finder *finder, NodeId id, const Node *node) {
  Facts *own = &finder->facts[id];
  const NodeId *operands = node->operands;
  int factor = node->op == OP_MULTIPLY && !varies(finder, operands[0]) ? 0 : 1;
  switch (node->op) {
  case OP_ADD:
  case OP_SUBTRACT: follow_sum(finder, id, node); return true;
  case OP_NEGATE: scale_slopes(own, &finder->facts[operands[0]], -1); return true;
  case OP_TO_FLOAT: scale_slopes(own, &finder->facts[operands[0]], 1); return true;
  case OP_DOT: return follow_dot(finder, node, own);
  case OP_MULTIPLY:
  case OP_DIVIDE: {
    if (varies(finder, operands[factor])) return false;
    double level = finder->facts[operands[factor]].level;
    scale_slopes(own, &finder->facts[operands[!factor]], node->op == OP_DIVIDE ? 1 / level : level);
    return true;
  }
  default: return false;
  }
}

static bool rounds(Op op) {
  bool to_integer = op == OP_TO_INT || op == OP_TO_UINT;
  return to_integer || op == OP_FLOOR || op == OP_CEIL || op == OP_ROUND || op == OP_TRUNC;
}

static bool wraps(const Node *node) {
  switch (node->op) {
  case OP_SIN:
  case OP_COS:
  case OP_TAN:
  case OP_STEP:
  case OP_FRACT:
  case OP_MOD:
  case OP_REMAINDER:
  case OP_BIT_AND:
  case OP_BIT_XOR:
  case OP_FLOAT_TO_BITS: return true;
  default: return node->scalar == SCALAR_BOOL;
  }
}

static bool has_slope(const Finder *finder, NodeId id, const Node *node) {
  if (!node->arity || has_trait(node->op, STRUCTURE))
    return node->op != OP_ARGUMENT && (finder->variation[id] & HAS_SLOPE);
  for (int i = 0; i < node->arity; i++)
    if (passes_slope(node, i) && finder->facts[node->operands[i]].near) return true;
  return false;
}

static bool grows(const Finder *finder, const Node *node) {
  if (node->op == OP_PARAMETER || node->op == OP_CARRIED) return true;
  if (node->op == OP_RESULT || node->op == OP_EXIT)
    return finder->facts[node->operands[1]].far != 0;
  for (int i = 0; i < node->arity; i++)
    if (finder->facts[node->operands[i]].far) return true;
  return false;
}

// The node that counts the cells of `mod(x, size)`, or else x.
static NodeId coordinate_of_mod(const Graph *graph, const Node *mod) {
  NodeId quotient = graph_find(graph, OP_DIVIDE, mod->operands[0], mod->operands[1]);
  return quotient ? quotient : mod->operands[0];
}

static void follow_varying(Finder *finder, NodeId id, const Node *node) {
  Facts *own = &finder->facts[id];
  if (follow_linear(finder, id, node)) return;
  own->wraps = wraps(node);
  const Facts *first = node->arity ? &finder->facts[node->operands[0]] : own;
  if (rounds(node->op)) {
    own->far = first->far;
    own->is_cell = first->near != 0;
    if (own->is_cell) own->lattice = as_coordinate(finder, node->operands[0]);
  } else if (node->op == OP_FRACT || node->op == OP_MOD) {
    own->near = first->near;
    make_wrap(own, id);
    if (own->near) own->home = as_coordinate(finder, node->operands[0]);
  } else if (has_slope(finder, id, node)) {
    own->near = own->far = made_up(id);
  } else if (!own->wraps && grows(finder, node)) {
    own->far = made_up(id);
  }
}

static double level_of(const Finder *finder, NodeId id, const Node *node) {
  if (node->op == OP_CONSTANT) return node->value;
  if (!has_trait(node->op, ARITHMETIC)) return made_up(id);
  double operands[2] = {0};
  for (int i = 0; i < node->arity; i++) operands[i] = finder->facts[node->operands[i]].level;
  return operations[node->op].value(operands);
}

// What a loop or a function holds is not in scope outside it.
static void inherit_lattices(Finder *finder, const Node *node, Facts *own) {
  int count = node->op == OP_RESULT ? 1 : node->arity;
  if (node->op == OP_LOOP || node->op == OP_EXIT) count = 0;
  for (int i = 0; i < count; i++)
    own->lattice = joined(finder, own->lattice, finder->facts[node->operands[i]].lattice);
}

static void find_facts(Finder *finder) {
  for (NodeId id = 1; id < finder->graph->nodes.count; id++) {
    const Node *node = node_at(finder->graph, id);
    Facts *own = &finder->facts[id];
    if (!finder->rebuild.uses[id]) continue;
    if (varies(finder, id))
      follow_varying(finder, id, node);
    else
      own->level = level_of(finder, id, node);
    if (node->op == OP_CALL) own->near = 0;
    if (!own->near) inherit_lattices(finder, node, own);
  }
}

static void find_rising_lattices(Finder *finder) {
  const Graph *graph = finder->graph;
  uint8_t *reaches = NEW_ARRAY(finder->rebuild.scratch, uint8_t, graph->nodes.count);
  for (int i = 0; i < 3; i++) reaches[graph->results.items[RESULT_POSITION + i]] = true;
  int round = 0;
  do {
    for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
      const Node *node = node_at(graph, id);
      const Facts *own = &finder->facts[id];
      if (!reaches[id] || own->wraps) continue;
      if (own->is_cell) finder->facts[root_of(finder, own->lattice)].rises = true;
      // An argument is reached through its parameter, and not through the call.
      int count = node->op == OP_ARGUMENT ? 1 : node->arity;
      for (int i = 0; i < count; i++) reaches[node->operands[i]] = true;
    }
  } while (spread_backward(graph, reaches, true, round++));
}

static void list_coordinate(Finder *finder, NodeId id) {
  Facts *root = &finder->facts[root_of(finder, id)];
  finder->facts[id].next = root->last;
  root->last = id;
}

static bool is_in_scope(const Finder *finder, NodeId id, NodeId user) {
  int region = finder->scopes[user];
  while (region && region != finder->scopes[id]) region = region_at(finder->graph, region)->parent;
  return region == finder->scopes[id];
}

// Those that have been worked out by now, as a vector in the new graph.
static NodeId coordinates_for(Finder *finder, const Node *place) {
  enum { LONGEST_SEARCH = 16 };
  const Rebuild *rebuild = &finder->rebuild;
  NodeId zero = number(rebuild->to, 0);
  NodeId axes[MOST_OPERANDS] = {zero, zero};
  NodeId id = finder->facts[root_of(finder, finder->facts[rebuild->at].home)].last;
  int count = 0;
  for (int i = 0; id && i < LONGEST_SEARCH && count < MOST_OPERANDS; i++) {
    if (is_in_scope(finder, id, rebuild->at)) axes[count++] = rebuild->map[id];
    id = finder->facts[id].next;
  }
  for (int i = 0; place->op == OP_MOD && i < count; i++)
    axes[i] = divide(rebuild->to, axes[i], rebuild->map[place->operands[1]]);
  return apply(rebuild->to, OP_VECTOR, axes);
}

static bool is_filtered(const Finder *finder, const Node *node) {
  NodeId home = finder->facts[finder->rebuild.at].home;
  if (!home || finder->facts[root_of(finder, home)].rises) return false;
  if (node->op != OP_MOD) return true;
  NodeId counter = coordinate_of_mod(finder->graph, node);
  return !finder->facts[counter].parent || !finder->facts[root_of(finder, counter)].rises;
}

Graph *mark_lattices(const Module *module, const Graph *graph) {
  Finder finder = {rebuild_begin(graph, 1), graph};
  Rebuild *rebuild = &finder.rebuild;
  finder.variation = mark_variation(module, graph, rebuild->scratch);
  finder.scopes = find_scopes(graph, rebuild->scratch);
  finder.facts = NEW_ARRAY(rebuild->scratch, Facts, graph->nodes.count);
  find_facts(&finder);
  find_rising_lattices(&finder);
  for (const Node *node; (node = rebuild_next(rebuild));) {
    const Facts *facts = &finder.facts[rebuild->at];
    NodeId copy = rebuild_copy(rebuild, rebuild->map);
    // The slopes of `x - fract(x)` would no longer cancel, and a hash would magnify what is left.
    if (facts->is_step) copy = apply1(rebuild->to, OP_DETACH, copy);
    if (is_filtered(&finder, node))
      copy = apply2(rebuild->to, OP_IN_CELL, copy, coordinates_for(&finder, node));
    rebuild_set(rebuild, copy);
    if (facts->parent) list_coordinate(&finder, rebuild->at);
  }
  return rebuild_finish(rebuild);
}
