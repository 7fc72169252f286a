#include "derive/stages.h"

#include <string.h>

#include "derive/forward.h"
#include "ir/structure.h"

typedef struct {
  int count;
  LIST(NodeId) members; // and some that have died since drop_dead
  const NodeId *last_uses;
} LiveSet;

static bool is_position(const Node *node) {
  return node->op == OP_INPUT && node->input.index == INPUT_POSITION;
}

// For each node that carries a slope to the results, the last that takes it; otherwise 0.
static NodeId *find_last_uses(const Graph *graph, Arena *arena) {
  const NodeId *results = &graph->results.items[RESULT_POSITION];
  const uint8_t *is_on_path = mark_slope_paths(graph, results, 3, arena);
  NodeId *last_uses = NEW_ARRAY(arena, NodeId, graph->nodes.count);
  bool *varies = NEW_ARRAY(arena, bool, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    varies[id] = is_position(node);
    for (int i = 0; is_on_path[id] && i < node->arity; i++) {
      if (!passes_slope(node, i) || !varies[node->operands[i]]) continue;
      varies[id] = true;
      last_uses[node->operands[i]] = id;
    }
  }
  for (int i = 0; i < 3; i++)
    if (varies[results[i]]) last_uses[results[i]] = graph->nodes.count;
  return last_uses;
}

static void drop_dead(LiveSet *live, NodeId at) {
  int kept = 0;
  for (int i = 0; i < live->members.count; i++)
    if (live->last_uses[live->members.items[i]] > at)
      live->members.items[kept++] = live->members.items[i];
  live->members.count = kept;
}

// A value that lives on keeps its place, and the new ones fill the others in their order. Any order
// would be right, but this one tends to leave the stage's large terms on the diagonal.
static void replace_variables(NodeId variables[3], const NodeId fresh[3]) {
  NodeId next[3] = {0};
  bool is_placed[3] = {0};
  for (int i = 0; i < 9; i++) {
    if (variables[i / 3] != fresh[i % 3]) continue;
    next[i / 3] = fresh[i % 3];
    is_placed[i % 3] = true;
  }
  for (int i = 0, place = 0; i < 3; i++) {
    if (is_placed[i]) continue;
    while (next[place]) place++;
    next[place] = fresh[i];
  }
  memcpy(variables, next, sizeof next);
}

static int count_dying(const Node *node, NodeId id, const NodeId *last_uses) {
  int count = 0;
  for (int i = 0; i < node->arity; i++) {
    bool is_repeat = false;
    for (int j = 0; j < i; j++) is_repeat |= node->operands[j] == node->operands[i];
    count += !is_repeat && last_uses[node->operands[i]] == id;
  }
  return count;
}

// A coordinate that no stage has read yet may come later in the graph.
static bool is_made(const Cut *cut) {
  for (int i = 0; i < 3; i++)
    if (cut->variables[i] > cut->after) return false;
  return true;
}

// A cut comes as late as it can, just before more than three values are alive again. So work on
// single coordinates makes no stage of its own.
Cuts find_cuts(const Graph *values, Arena *arena) {
  Cuts cuts = {0};
  if (has_links(values) || values->holds[OP_CALL] || values->slopes) return cuts;
  LiveSet live = {.last_uses = find_last_uses(values, arena)};
  Cut cut = {0};
  for (NodeId id = 1; id < values->nodes.count; id++) {
    if (!live.last_uses[id] || !is_position(node_at(values, id))) continue;
    cut.variables[node_at(values, id)->input.offset] = id;
    PUSH(arena, live.members, id);
    live.count++;
  }
  if (live.count < 3) return cuts;
  bool has_mixed = false;
  for (NodeId id = 1; id < values->nodes.count; id++) {
    const Node *node = node_at(values, id);
    if (!live.last_uses[id] || is_position(node)) continue;
    bool was_narrow = live.count == 3;
    live.count += 1 - count_dying(node, id, live.last_uses);
    PUSH(arena, live.members, id);
    if (live.count > 3 && was_narrow && has_mixed && is_made(&cut)) PUSH(arena, cuts, cut);
    has_mixed |= live.count > 3;
    if (live.count != 3) continue;
    drop_dead(&live, id);
    cut.after = id;
    replace_variables(cut.variables, live.members.items);
  }
  return cuts;
}
