// What flows round loops and into functions: values that never change, and intervals.
#include <math.h>

#include "ir/interval.h"
#include "ir/rebuild.h"
#include "ir/structure.h"
#include "optimise/passes.h"

enum { SEVERAL = -1, EXACT_ROUNDS = 3, MOST_ROUNDS = 12 };

// For each parameter: the constant or input that every call gives it, or SEVERAL.
static NodeId *find_fixed_arguments(const Rebuild *rebuild) {
  const Graph *graph = rebuild->from;
  NodeId *fixed = NEW_ARRAY(rebuild->scratch, NodeId, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!rebuild->uses[id] || node->op != OP_ARGUMENT) continue;
    NodeId value = node->operands[2];
    bool is_same = !fixed[node->link] || fixed[node->link] == value;
    fixed[node->link] = is_same && !node_at(graph, value)->arity ? value : SEVERAL;
  }
  return fixed;
}

static Graph *without_idle_links(const Graph *graph, bool takes_parameters) {
  Rebuild rebuild = rebuild_begin(graph, 1);
  const NodeId *fixed = find_fixed_arguments(&rebuild);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    NodeId id = rebuild.at;
    if (node->op == OP_CARRIED && (node->link == id || node->link == node->operands[0]))
      rebuild.map[id] = rebuild.map[node->operands[0]];
    else if (takes_parameters && fixed[id] > 0)
      rebuild.map[id] = graph_intern(rebuild.to, node_at(graph, fixed[id]));
    else
      rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
  }
  return rebuild_finish(&rebuild);
}

Graph *drop_idle_links(const Graph *graph) {
  return has_links(graph) ? without_idle_links(graph, true) : NULL;
}

// A call need not have an argument for the slope of a parameter, so those are left alone.
Graph *drop_idle_slopes(const Graph *graph) {
  return graph->holds[OP_CARRIED] ? without_idle_links(graph, false) : NULL;
}

// A bound that keeps moving jumps to the next of these, so that the search ends. A float that has
// reached 1e12 stays there when small numbers are added, and so does its bound.
static float widened(float bound) {
  static const float steps[] = {0, 1, 1e12F, 1e30F};
  for (int i = 0; i < COUNT_OF(steps); i++)
    if (bound <= steps[i]) return steps[i];
  return INFINITY;
}

// Gives whether it had to grow.
static bool make_room(Node *link, Interval value, int round) {
  Interval *own = &link->interval;
  if (value.low >= own->low && value.high <= own->high && !(value.hazards & ~own->hazards))
    return false;
  bool is_exact = round < EXACT_ROUNDS;
  if (value.low < own->low) own->low = is_exact ? value.low : -widened(-value.low);
  if (value.high > own->high) own->high = is_exact ? value.high : widened(value.high);
  own->hazards |= value.hazards;
  if (link->scalar != SCALAR_FLOAT && !is_exact) *own = widest_interval(link->scalar);
  return true;
}

static bool run_round(Graph *graph, int round) {
  Node *nodes = graph->nodes.items;
  bool has_grown = false;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    Node *node = &nodes[id];
    if (node->op == OP_CARRIED && round == 0) node->interval = nodes[node->operands[0]].interval;
    if (node->op == OP_PARAMETER && round == 0) node->interval = (Interval){0, 0};
    if (node->op == OP_CARRIED) make_room(node, nodes[node->operands[0]].interval, round);
    node->interval = node->arity ? interval_of(graph, node) : node->interval;
  }
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    Node *node = &nodes[id];
    if (!node->link) continue;
    if (node->op == OP_CARRIED)
      has_grown |= make_room(node, nodes[node->link].interval, round);
    else
      has_grown |= make_room(&nodes[node->link], nodes[node->operands[2]].interval, round);
  }
  return has_grown;
}

static void give_up(Graph *graph) {
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    Node *node = &graph->nodes.items[id];
    if (node->op == OP_CARRIED || node->op == OP_PARAMETER)
      node->interval = widest_interval(node->scalar);
  }
}

// Starts from the first values, and grows the intervals until they hold the next values too.
Graph *bound_links(const Graph *graph) {
  if (!has_links(graph)) return NULL;
  Graph *copy = copy_graph(graph);
  for (int round = 0; run_round(copy, round); round++)
    if (round == MOST_ROUNDS) give_up(copy);
  return copy;
}
