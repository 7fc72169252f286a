#include "ir/structure.h"

#include <math.h>

#include "ir/interval.h"

enum { MOST_ROUNDS = 16 };

void give_structure(Graph *graph, Keeping keeping) {
  Arena *lasting = graph->context->arena;
  graph->structure = NEW(lasting, Structure);
  graph->structure->keeping = keeping;
  PUSH(lasting, graph->structure->regions, (Region){0});
}

int new_region(Graph *graph, int parent, const char *function) {
  Region region = {parent, region_at(graph, parent)->depth + 1, function};
  PUSH(graph->context->arena, graph->structure->regions, region);
  return graph->structure->regions.count - 1;
}

int region_of(const Graph *graph, const Node *node) {
  assert(node->op == OP_CARRIED || node->op == OP_LOOP || node->op == OP_PARAMETER ||
         node->op == OP_CALL);
  return constant_operand(graph, node, node->op == OP_PARAMETER ? 0 : 1);
}

static NodeId new_slot(Graph *graph) { return integer(graph, ++graph->structure->slot_count); }

NodeId new_carried(Graph *graph, int region, NodeId first) {
  Scalar scalar = node_at(graph, first)->scalar;
  Node node = {.op = OP_CARRIED, .scalar = scalar, .arity = 3, .width = 1, .operands = {first}};
  node.operands[1] = integer(graph, region);
  node.operands[2] = new_slot(graph);
  node.interval = widest_interval(scalar);
  return graph_intern(graph, &node);
}

NodeId new_parameter(Graph *graph, int region, Scalar scalar) {
  Node node = {.op = OP_PARAMETER, .scalar = scalar, .arity = 2, .width = 1, .operands = {0}};
  node.operands[0] = integer(graph, region);
  node.operands[1] = new_slot(graph);
  node.interval = widest_interval(scalar);
  return graph_intern(graph, &node);
}

void set_next(Graph *graph, NodeId carried, NodeId next) {
  assert(node_at(graph, carried)->op == OP_CARRIED);
  graph->nodes.items[carried].link = next;
}

NodeId add_argument(Graph *graph, NodeId before, NodeId parameter, NodeId value) {
  if (!before) before = number(graph, 0);
  NodeId argument =
      apply3(graph, OP_ARGUMENT, before, node_at(graph, parameter)->operands[1], value);
  graph->nodes.items[argument].link = parameter;
  return argument;
}

NodeId new_call(Graph *graph, int region, NodeId last_argument) {
  if (!last_argument) last_argument = number(graph, 0);
  return apply2(graph, OP_CALL, last_argument, integer(graph, region));
}

int new_table(Graph *graph, const char *name, const NodeId *values, int length) {
  Arena *lasting = graph->context->arena;
  double *numbers = NEW_ARRAY(lasting, double, length);
  const Node *first = node_at(graph, values[0]);
  ConstantTable table = {name, first->scalar, length, numbers, first->interval};
  for (int i = 0; i < length; i++) {
    const Node *value = node_at(graph, values[i]);
    numbers[i] = value->value;
    table.interval.low = fminf(table.interval.low, value->interval.low);
    table.interval.high = fmaxf(table.interval.high, value->interval.high);
  }
  PUSH(lasting, graph->structure->tables, table);
  return graph->structure->tables.count - 1;
}

NodeId read_table(Graph *graph, int table, NodeId index) {
  const ConstantTable *row = &graph->structure->tables.items[table];
  Node node = {
      .op = OP_TABLE, .scalar = row->scalar, .arity = 2, .width = 1, .operands = {0, index}};
  node.operands[0] = integer(graph, table);
  node.interval = row->interval;
  return add_node(graph, &node);
}

static int scope_of(const Graph *graph, const Node *node, const int *scopes) {
  if (node->op == OP_CARRIED || node->op == OP_PARAMETER) return region_of(graph, node);
  if (node->op == OP_LOOP) return region_at(graph, region_of(graph, node))->parent;
  if (node->op == OP_EXIT || node->op == OP_RESULT) return scopes[node->operands[0]];
  int scope = 0;
  for (int i = 0; i < node->arity; i++) {
    int other = scopes[node->operands[i]];
    if (region_at(graph, other)->depth > region_at(graph, scope)->depth) scope = other;
  }
  return scope;
}

int *find_scopes(const Graph *graph, Arena *arena) {
  int *scopes = NEW_ARRAY(arena, int, graph->nodes.count);
  for (NodeId id = 1; has_links(graph) && id < graph->nodes.count; id++)
    scopes[id] = scope_of(graph, node_at(graph, id), scopes);
  return scopes;
}

static int bits_for_all(const Graph *graph, const uint8_t *marks, int round) {
  int all = 0;
  for (NodeId id = 1; round >= MOST_ROUNDS && id < graph->nodes.count; id++) all |= marks[id];
  return all;
}

static bool add_bits(uint8_t *mark, int bits) {
  bool is_new = (bits & ~*mark) != 0;
  *mark |= bits;
  return is_new;
}

bool spread_forward(const Graph *graph, uint8_t *marks, int to_parameters, int round) {
  if (!has_links(graph)) return false;
  int all = bits_for_all(graph, marks, round);
  bool has_changed = false;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (node->op == OP_CARRIED) has_changed |= add_bits(&marks[id], marks[node->link] | all);
    if (node->op == OP_ARGUMENT && node->link)
      has_changed |= add_bits(&marks[node->link], (marks[node->operands[2]] | all) & to_parameters);
  }
  return has_changed;
}

bool spread_backward(const Graph *graph, uint8_t *marks, bool needs_marked_call, int round) {
  if (!has_links(graph)) return false;
  int all = bits_for_all(graph, marks, round);
  bool has_changed = false;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!node->link) continue;
    if (node->op == OP_CARRIED) has_changed |= add_bits(&marks[node->link], marks[id] | all);
    if (node->op == OP_ARGUMENT && (marks[id] || !needs_marked_call))
      has_changed |= add_bits(&marks[node->operands[2]], marks[node->link] | all);
  }
  return has_changed;
}

void mark_sources(const Graph *graph, uint8_t *marks) {
  int round = 0;
  do {
    for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
      const Node *node = node_at(graph, id);
      for (int i = 0; marks[id] && i < node->arity; i++) marks[node->operands[i]] = true;
    }
  } while (spread_backward(graph, marks, true, round++));
}
