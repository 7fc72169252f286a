#include "ir/split.h"

#include <stdlib.h>

#include "ir/rebuild.h"

typedef struct {
  const Graph *whole;
  Arena *arena;
  Split split;
  int *stamps; // the last body that has each node
  int stamp;
  NodeId *map;
} Splitter;

static int index_of(NodeList list, NodeId id) {
  int index = 0;
  while (index < list.count && list.items[index] != id) index++;
  return index;
}

static Callee *callee_of(const Splitter *splitter, const Node *result) {
  const Node *call = node_at(splitter->whole, result->operands[0]);
  return splitter->split.by_region[region_of(splitter->whole, call)];
}

static void find_callees(Splitter *splitter) {
  const Graph *whole = splitter->whole;
  const int *uses = count_uses(whole, splitter->arena);
  for (NodeId id = 1; id < whole->nodes.count; id++) {
    const Node *node = node_at(whole, id);
    if (uses[id] && node->op == OP_CALL && !splitter->split.by_region[region_of(whole, node)]) {
      Callee *callee = NEW(splitter->arena, Callee);
      callee->region = region_of(whole, node);
      splitter->split.by_region[callee->region] = callee;
    }
    if (!uses[id] || node->op != OP_RESULT) continue;
    NodeList *results = &callee_of(splitter, node)->results;
    if (index_of(*results, node->operands[1]) == results->count)
      PUSH(splitter->arena, *results, node->operands[1]);
  }
}

static int compare_ids(const void *a, const void *b) {
  return *(const NodeId *)a - *(const NodeId *)b;
}

// What the roots need, in order, short of the functions that they call.
static NodeList find_body(Splitter *splitter, const NodeId *roots, int count) {
  NodeList body = {0};
  NodeList stack = {0};
  splitter->stamps[0] = ++splitter->stamp;
  for (int i = 0; i < count; i++) PUSH(splitter->arena, stack, roots[i]);
  while (stack.count) {
    NodeId id = stack.items[--stack.count];
    if (splitter->stamps[id] == splitter->stamp) continue;
    splitter->stamps[id] = splitter->stamp;
    PUSH(splitter->arena, body, id);
    const Node *node = node_at(splitter->whole, id);
    int followed = node->op == OP_RESULT ? 1 : node->arity;
    for (int i = 0; i < followed; i++) PUSH(splitter->arena, stack, node->operands[i]);
    if (node->op == OP_CARRIED) PUSH(splitter->arena, stack, node->link);
  }
  if (body.count) qsort(body.items, body.count, sizeof(NodeId), compare_ids);
  return body;
}

static NodeId copy_node(Splitter *splitter, Graph *graph, const Node *node) {
  Node copy = *node;
  copy.link = 0;
  graph->source = node->source;
  for (int i = 0; i < copy.arity; i++) copy.operands[i] = splitter->map[copy.operands[i]];
  if (node->op == OP_RESULT) {
    copy.op = OP_RETURNED;
    copy.operands[1] =
        integer(graph, index_of(callee_of(splitter, node)->results, node->operands[1]));
  }
  return graph_intern_copy(graph, &copy);
}

// `first` is the place of the first root among the new graph's results.
static Graph *extract(Splitter *splitter, const NodeId *roots, int count, int first) {
  const Graph *whole = splitter->whole;
  NodeList body = find_body(splitter, roots, count);
  Graph *graph = graph_create_in(splitter->arena, whole->context, body.count + 16);
  graph->structure = whole->structure;
  NodeId *map = splitter->map;
  for (int i = 0; i < body.count; i++)
    map[body.items[i]] = copy_node(splitter, graph, node_at(whole, body.items[i]));
  for (int i = 0; i < body.count; i++) {
    const Node *node = node_at(whole, body.items[i]);
    if (node->op == OP_CARRIED) set_next(graph, map[body.items[i]], map[node->link]);
  }
  graph->results.count = first;
  for (int i = 0; i < count; i++) PUSH(graph->arena, graph->results, map[roots[i]]);
  return graph;
}

// The recursion is no deeper than the calls, which lowering has limited.
static void extract_callees_of(Splitter *splitter, const Graph *caller) {
  for (NodeId id = 1; id < caller->nodes.count; id++) {
    const Node *call = node_at(caller, id);
    Callee *callee =
        call->op == OP_CALL ? splitter->split.by_region[region_of(caller, call)] : NULL;
    if (!callee || callee->graph) continue;
    callee->graph =
        extract(splitter, callee->results.items, callee->results.count, RESULT_VARYINGS);
    for (NodeId own = 1; own < callee->graph->nodes.count; own++)
      if (node_at(callee->graph, own)->op == OP_PARAMETER)
        PUSH(splitter->arena, callee->parameters, own);
    extract_callees_of(splitter, callee->graph);
    PUSH(splitter->arena, splitter->split.callees, callee);
  }
}

Split split_functions(const Graph *graph, Arena *arena) {
  if (!graph->holds[OP_CALL]) return (Split){graph};
  int count = graph->nodes.count;
  Splitter splitter = {graph, arena, .stamps = NEW_ARRAY(arena, int, count),
                       .map = NEW_ARRAY(arena, NodeId, count)};
  splitter.split.by_region = NEW_ARRAY(arena, Callee *, graph->structure->regions.count);
  find_callees(&splitter);
  splitter.split.main = extract(&splitter, graph->results.items, graph->results.count, 0);
  splitter.split.map = arena_copy(arena, splitter.map, count * sizeof(NodeId));
  extract_callees_of(&splitter, splitter.split.main);
  return splitter.split;
}

NodeId argument_for(const Graph *graph, const Node *call, const Callee *callee, int parameter) {
  const Node *wanted = node_at(callee->graph, callee->parameters.items[parameter]);
  int slot = constant_operand(callee->graph, wanted, 1);
  const Node *argument = node_at(graph, call->operands[0]);
  for (; argument->op == OP_ARGUMENT; argument = node_at(graph, argument->operands[0]))
    if (constant_operand(graph, argument, 1) == slot) return argument->operands[2];
  return 0;
}
