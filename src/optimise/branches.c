// Turns a choice into a branch where one of its arms has much work that nothing else needs.
#include "ir/dependence.h"
#include "ir/rebuild.h"
#include "ir/schedule.h"
#include "optimise/passes.h"

// In cycles. Vertices run in groups, which take both arms unless they agree; on a uniform they do.
enum { WORTH_ON_UNIFORM = 24, WORTH_ON_VERTEX = 60, LOOP_CYCLES = 100, DEEPEST_LOGIC = 5 };

static bool is_logic(Op op) { return op == OP_AND || op == OP_OR || op == OP_NOT; }

// The first part of a condition that is the same for every vertex, or 0.
static NodeId uniform_part(const Graph *graph, const uint8_t *sources, NodeId id, int depth) {
  const Node *node = node_at(graph, id);
  if (!(sources[id] & DEPENDS_ON_VERTEX) && node->op != OP_NOT) return id;
  for (int i = 0; is_logic(node->op) && depth < DEEPEST_LOGIC && i < node->arity; i++) {
    NodeId part = uniform_part(graph, sources, node->operands[i], depth + 1);
    if (part) return part;
  }
  return 0;
}

// The node as it is where `known` has that value.
static NodeId assuming(Graph *graph, NodeId id, NodeId known, bool value, int depth) {
  if (id == known) return boolean(graph, value);
  Node node = *node_at(graph, id);
  if (id < known || depth > DEEPEST_LOGIC || (!is_logic(node.op) && node.op != OP_SELECT))
    return id;
  for (int i = 0; i < node.arity; i++)
    node.operands[i] = assuming(graph, node.operands[i], known, value, depth + 1);
  return apply(graph, node.op, node.operands);
}

// Two returns give `off || h < 0 ? a : b`, which needs h even where `off` holds. So the uniform
// part is asked first: `off ? a : h < 0 ? a : b`.
static Graph *with_uniform_parts_first(const Graph *graph) {
  Rebuild rebuild = rebuild_begin(graph, 2);
  const uint8_t *sources = mark_dependence(graph, rebuild.scratch);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    NodeId copy = rebuild_copy(&rebuild, rebuild.map);
    bool is_mixed = node->op == OP_SELECT && (sources[node->operands[0]] & DEPENDS_ON_VERTEX);
    NodeId part = is_mixed ? rebuild.map[uniform_part(graph, sources, node->operands[0], 0)] : 0;
    if (part) {
      NodeId then = assuming(rebuild.to, copy, part, true, 0);
      copy = choose(rebuild.to, part, then, assuming(rebuild.to, copy, part, false, 0));
    }
    rebuild_set(&rebuild, copy);
  }
  return rebuild_finish(&rebuild);
}

static int cycles_of_block(const Graph *graph, const Schedule *schedule, const Block *block,
                           int enough) {
  int cycles = 0;
  for (int i = 0; i < block->nodes.count && cycles < enough; i++) {
    NodeId id = block->nodes.items[i];
    Op op = node_at(graph, id)->op;
    const Construct *inner = schedule->constructs[id];
    cycles += op == OP_LOOP ? LOOP_CYCLES : operations[op].cycles;
    for (int arm = 0; inner && op != OP_LOOP && arm < 2; arm++)
      cycles += cycles_of_block(graph, schedule, inner->blocks[arm], enough - cycles);
  }
  return cycles;
}

static bool pays(const Graph *graph, const Schedule *schedule, const Construct *choice,
                 int sources) {
  int enough = sources & DEPENDS_ON_VERTEX ? WORTH_ON_VERTEX : WORTH_ON_UNIFORM;
  if (graph->structure->keeping == KEEP_EVERYTHING) enough = 1;
  return cycles_of_block(graph, schedule, choice->blocks[0], enough) >= enough ||
         cycles_of_block(graph, schedule, choice->blocks[1], enough) >= enough;
}

// Adds to `*count` how many pay.
static Graph *with_branches(const Graph *graph, int *count) {
  Rebuild rebuild = rebuild_begin(graph, 1);
  Schedule schedule = schedule_graph(graph, OP_SELECT, rebuild.scratch);
  const uint8_t *sources = mark_dependence(graph, rebuild.scratch);
  bool *is_branch = NEW_ARRAY(rebuild.scratch, bool, graph->nodes.count);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    const Construct *choice = node->op == OP_SELECT ? schedule.constructs[rebuild.at] : NULL;
    if (choice && choice->members.items[0] == rebuild.at) {
      is_branch[choice->at] = pays(graph, &schedule, choice, sources[node->operands[0]]);
      *count += is_branch[choice->at];
    }
    NodeId operands[MOST_OPERANDS];
    rebuild_operands(&rebuild, operands);
    if (choice && is_branch[choice->at])
      rebuild_set(&rebuild, apply(rebuild.to, OP_BRANCH, operands));
    else
      rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
  }
  return rebuild_finish(&rebuild);
}

Graph *keep_branches(const Graph *graph) {
  if (!graph->holds[OP_SELECT] || graph->structure->keeping == KEEP_NOTHING) return NULL;
  int plain_count = 0;
  Graph *plain = with_branches(graph, &plain_count);
  if (!graph->holds[OP_AND] && !graph->holds[OP_OR]) return plain;
  int sorted_count = 0;
  Graph *sorted = with_uniform_parts_first(graph);
  advance(&sorted, with_branches(sorted, &sorted_count));
  graph_destroy(sorted_count > plain_count ? plain : sorted);
  return sorted_count > plain_count ? sorted : plain;
}
