#include "ir/rebuild.h"

#include "ir/structure.h"

Rebuild rebuild_begin(const Graph *from, int growth) {
  Arena *scratch = arena_create_child(from->context->arena);
  int *uses = count_uses(from, scratch), live = 0;
  for (NodeId id = 1; id < from->nodes.count; id++) live += uses[id] > 0;
  Graph *to = graph_create(from->context, growth * live + 64);
  to->structure = from->structure;
  to->slopes = from->slopes;
  to->precomputed = from->precomputed;
  to->has_final_values = from->has_final_values;
  Rebuild rebuild = {from, to, scratch, uses, .map = NEW_ARRAY(scratch, NodeId, from->nodes.count)};
  rebuild.twins = NEW_ARRAY(scratch, NodeId, from->nodes.count);
  return rebuild;
}

const Node *rebuild_next(Rebuild *rebuild) {
  while (++rebuild->at < rebuild->from->nodes.count) {
    if (!rebuild->uses[rebuild->at]) continue;
    const Node *node = node_at(rebuild->from, rebuild->at);
    rebuild->to->source = node->source;
    return node;
  }
  return NULL;
}

void rebuild_operands(const Rebuild *rebuild, NodeId operands[MOST_OPERANDS]) {
  const Node *node = node_at(rebuild->from, rebuild->at);
  for (int i = 0; i < MOST_OPERANDS; i++)
    operands[i] = i < node->arity ? rebuild->map[node->operands[i]] : 0;
}

// One whose parameter is gone goes too.
static NodeId copy_argument(Rebuild *rebuild, const Node *argument) {
  const Node *parameter = node_at(rebuild->to, rebuild->map[argument->link]);
  if (parameter->op != OP_PARAMETER || parameter->operands[1] != argument->operands[1])
    return argument->operands[0];
  return add_argument(rebuild->to, argument->operands[0], rebuild->map[argument->link],
                      argument->operands[2]);
}

// A node whose operands have not changed has nothing new to fold, and keeps its interval.
NodeId rebuild_copy(Rebuild *rebuild, const NodeId *map) {
  Node copy = *node_at(rebuild->from, rebuild->at);
  if (copy.op == OP_CONSTANT && rebuild->to->rounds_constants && copy.value != (float)copy.value)
    return constant(rebuild->to, copy.scalar, copy.value);
  bool is_twin = true;
  for (int i = 0; i < copy.arity; i++) {
    is_twin &= map[copy.operands[i]] == rebuild->twins[copy.operands[i]];
    copy.operands[i] = map[copy.operands[i]];
  }
  copy.label = NULL;
  if (copy.op == OP_ARGUMENT && copy.link) return copy_argument(rebuild, &copy);
  copy.link = 0;
  if (!is_twin && has_trait(copy.op, GIVEN)) return add_node(rebuild->to, &copy);
  if (!is_twin) return apply(rebuild->to, copy.op, copy.operands);
  return rebuild->twins[rebuild->at] = graph_intern_copy(rebuild->to, &copy);
}

void rebuild_set(Rebuild *rebuild, NodeId replacement) {
  assert(replacement);
  rebuild->map[rebuild->at] = replacement;
  graph_label(rebuild->to, replacement, node_at(rebuild->from, rebuild->at)->label);
}

static void link_carried_values(Rebuild *rebuild) {
  for (NodeId id = 1; id < rebuild->from->nodes.count; id++) {
    const Node *old = node_at(rebuild->from, id);
    if (old->op != OP_CARRIED || !rebuild->uses[id]) continue;
    const Node *copy = node_at(rebuild->to, rebuild->map[id]);
    bool is_same_slot =
        copy->op == OP_CARRIED && copy->operands[2] == rebuild->map[old->operands[2]];
    if (is_same_slot) set_next(rebuild->to, rebuild->map[id], rebuild->map[old->link]);
  }
}

Graph *rebuild_finish(Rebuild *rebuild) {
  Graph *to = rebuild->to;
  if (to->holds[OP_CARRIED]) link_carried_values(rebuild);
  to->results.count = 0;
  for (int i = 0; i < rebuild->from->results.count; i++)
    PUSH(to->arena, to->results, rebuild->map[rebuild->from->results.items[i]]);
  arena_destroy(rebuild->scratch);
  return to;
}

Graph *copy_graph(const Graph *graph) {
  Rebuild rebuild = rebuild_begin(graph, 1);
  while (rebuild_next(&rebuild)) rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
  return rebuild_finish(&rebuild);
}

void advance(Graph **graph, Graph *next) {
  if (!next) return;
  graph_destroy(*graph);
  *graph = next;
}
