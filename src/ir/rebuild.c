#include "ir/rebuild.h"

Rebuild rebuild_begin(const Graph *from, int growth) {
  Arena *scratch = arena_create_child(from->context->arena);
  int *uses = count_uses(from, scratch), live = 0;
  for (NodeId id = 1; id < from->nodes.count; id++) live += uses[id] > 0;
  Graph *to = graph_create(from->context, growth * live + 64);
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
  if (!is_twin) return apply(rebuild->to, copy.op, copy.operands);
  copy.label = NULL;
  return rebuild->twins[rebuild->at] = graph_intern_copy(rebuild->to, &copy);
}

void rebuild_set(Rebuild *rebuild, NodeId replacement) {
  assert(replacement);
  rebuild->map[rebuild->at] = replacement;
  graph_label(rebuild->to, replacement, node_at(rebuild->from, rebuild->at)->label);
}

Graph *rebuild_finish(Rebuild *rebuild) {
  Graph *to = rebuild->to;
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
