#include "ir/inline.h"

#include "ir/split.h"

typedef struct {
  Split split;
  Graph *to;
} Inliner;

// One copy of a body.
typedef struct {
  const Graph *from;
  Arena *arena;
  NodeId *map;
  NodeId **results; // of each call
  const int *scopes;
  int region;  // in which it goes
  Table loops; // from each loop's region to that of its copy
} InlinedCall;

static InlinedCall begin_frame(const Inliner *inliner, const Graph *from, int region) {
  Arena *arena = arena_create_child(inliner->to->arena);
  int count = from->nodes.count;
  return (InlinedCall){from,
                       arena,
                       NEW_ARRAY(arena, NodeId, count),
                       NEW_ARRAY(arena, NodeId *, count),
                       find_scopes(from, arena),
                       region,
                       table_in(arena)};
}

static int copy_region(const Inliner *inliner, InlinedCall *frame, int old) {
  Region region = *region_at(inliner->to, old);
  if (!old || region.function) return frame->region;
  const int *known = table_entry(&frame->loops, (const char *)&old, sizeof old)->value;
  if (known) return *known;
  int copy = new_region(inliner->to, copy_region(inliner, frame, region.parent), NULL);
  region_at(inliner->to, copy)->bound = region.bound;
  table_entry(&frame->loops, (const char *)&old, sizeof old)->value =
      arena_copy(frame->arena, &copy, sizeof copy);
  return copy;
}

static void copy_body(const Inliner *inliner, InlinedCall *frame);

static NodeId *copy_call(const Inliner *inliner, InlinedCall *caller, NodeId id) {
  const Node *call = node_at(caller->from, id);
  const Callee *callee = inliner->split.by_region[region_of(caller->from, call)];
  InlinedCall frame =
      begin_frame(inliner, callee->graph, copy_region(inliner, caller, caller->scopes[id]));
  for (int i = 0; i < callee->parameters.count; i++) {
    NodeId parameter = callee->parameters.items[i];
    NodeId value = argument_for(caller->from, call, callee, i);
    Scalar scalar = node_at(callee->graph, parameter)->scalar;
    frame.map[parameter] = value ? caller->map[value] : constant(inliner->to, scalar, 0);
  }
  copy_body(inliner, &frame);
  NodeId *results = NEW_ARRAY(caller->arena, NodeId, callee->results.count);
  for (int i = 0; i < callee->results.count; i++)
    results[i] = frame.map[callee->graph->results.items[RESULT_VARYINGS + i]];
  arena_destroy(frame.arena);
  return results;
}

static NodeId labelled(Graph *graph, NodeId id, const Node *like) {
  graph_label(graph, id, like->label);
  return id;
}

static NodeId copy_node(const Inliner *inliner, InlinedCall *frame, const Node *node) {
  Graph *to = inliner->to;
  if (node->op == OP_RETURNED)
    return frame->results[node->operands[0]][constant_operand(frame->from, node, 1)];
  Node copy = *node;
  copy.link = 0;
  for (int i = 0; i < copy.arity; i++) copy.operands[i] = frame->map[copy.operands[i]];
  if (node->op == OP_CARRIED || node->op == OP_LOOP)
    copy.operands[1] = integer(to, copy_region(inliner, frame, region_of(frame->from, node)));
  if (!copy.arity) return graph_intern(to, &copy);
  return has_trait(copy.op, GIVEN) ? add_node(to, &copy)
                                   : labelled(to, apply(to, copy.op, copy.operands), node);
}

static void copy_body(const Inliner *inliner, InlinedCall *frame) {
  const Graph *from = frame->from;
  for (NodeId id = 1; id < from->nodes.count; id++) {
    const Node *node = node_at(from, id);
    inliner->to->source = node->source;
    if (node->op == OP_CALL)
      frame->results[id] = copy_call(inliner, frame, id);
    else if (node->op != OP_ARGUMENT && node->op != OP_PARAMETER)
      frame->map[id] = copy_node(inliner, frame, node);
  }
  for (NodeId id = 1; id < from->nodes.count; id++)
    if (node_at(from, id)->op == OP_CARRIED)
      set_next(inliner->to, frame->map[id], frame->map[node_at(from, id)->link]);
}

Graph *inline_functions(const Graph *graph) {
  if (!graph->holds[OP_CALL]) return NULL;
  Arena *scratch = arena_create_child(graph->context->arena);
  Inliner inliner = {split_functions(graph, scratch),
                     graph_create(graph->context, graph->nodes.count)};
  Graph *to = inliner.to;
  to->structure = graph->structure;
  InlinedCall frame = begin_frame(&inliner, inliner.split.main, 0);
  copy_body(&inliner, &frame);
  to->results.count = 0;
  for (int i = 0; i < frame.from->results.count; i++)
    PUSH(to->arena, to->results, frame.map[frame.from->results.items[i]]);
  arena_destroy(frame.arena);
  arena_destroy(scratch);
  return to;
}

// Each input may be passed on, and a sampler as two.
static int count_passed_inputs(const Graph *graph, Arena *arena) {
  Table seen = table_in(arena);
  int count = 0;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (node->op != OP_INPUT) continue;
    Entry *entry = table_entry(&seen, (const char *)&node->input.index, sizeof node->input.index);
    if (!entry->value) count += node->scalar == SCALAR_SAMPLER ? 2 : 1;
    entry->value = arena;
  }
  return count;
}

bool has_wide_function(const Graph *graph) {
  if (!graph->holds[OP_CALL]) return false;
  Arena *scratch = arena_create_child(graph->arena);
  Split split = split_functions(graph, scratch);
  int widest = 0;
  int inputs = 0;
  for (int i = 0; i < split.callees.count; i++) {
    const Callee *callee = split.callees.items[i];
    int own = callee->parameters.count + callee->results.count;
    if (own > widest) widest = own;
    inputs += count_passed_inputs(callee->graph, scratch);
  }
  arena_destroy(scratch);
  return widest + inputs > LIMIT_PARAMETERS;
}
