// In `a * b + c * d + ... + x`, the plain term moves to the start. Every product then fuses with an
// addition; and a driver that would make this move itself keeps all the factors alive to the end.
#include "ir/rebuild.h"
#include "optimise/passes.h"
#include "optimise/rounding.h"

typedef struct {
  NodeId start;  // the first sum in this chain, while the chain has no plain term
  NodeId below;  // the operand through which the chain runs
  NodeId taken;  // for a start: the plain term that it takes
  int8_t sign;   // of the start within this sum, or for a start that takes a term, of that term
  bool gives_up; // its plain term has moved
  bool is_changed;
} Link;

static bool is_product(const Graph *graph, NodeId id) {
  return node_at(graph, id)->op == OP_MULTIPLY;
}
static int sign_of_operand(const Node *sum, int index) {
  return index && sum->op == OP_SUBTRACT ? -1 : 1;
}

static void move_to_start(Link *links, NodeId id, NodeId term, int sign) {
  NodeId start = links[id].start;
  for (NodeId on = links[id].below; on; on = links[on].below) links[on].is_changed = true;
  links[start].taken = term;
  links[start].sign = (int8_t)(sign * links[id].sign);
  links[id].gives_up = true;
  links[id].start = 0;
}

static void link_sum(const Graph *graph, const int *uses, Link *links, NodeId id) {
  const Node *sum = node_at(graph, id);
  for (int i = 0; i < 2; i++) {
    NodeId below = sum->operands[i], term = sum->operands[!i];
    if (!links[below].start || uses[below] > 1) continue;
    links[id] = (Link){links[below].start, below,
                       .sign = (int8_t)(links[below].sign * sign_of_operand(sum, i))};
    if (!node_at(graph, term)->arity) move_to_start(links, id, term, sign_of_operand(sum, !i));
    return;
  }
  if (is_product(graph, sum->operands[0]) && is_product(graph, sum->operands[1]))
    links[id] = (Link){.start = id, .sign = 1};
}

static NodeId relinked(Rebuild *rebuild, const Node *sum, Link link) {
  Graph *graph = rebuild->to;
  if (link.gives_up) {
    bool is_subtracted = sign_of_operand(sum, link.below != sum->operands[0]) < 0;
    return is_subtracted ? negate(graph, rebuild->map[link.below]) : rebuild->map[link.below];
  }
  if (!link.taken) return rebuild_copy(rebuild, rebuild->map);
  const Node *leaf = node_at(rebuild->from, link.taken);
  NodeId term = graph_intern(graph, leaf), first = rebuild->map[sum->operands[0]];
  NodeId begun = link.sign > 0 ? add(graph, term, first) : subtract(graph, first, term);
  return apply2(graph, sum->op, begun, rebuild->map[sum->operands[1]]);
}

// Gives null if no term moves.
static Link *link_sums(const Graph *graph, Arena *arena) {
  const int *uses = count_uses(graph, arena);
  const uint8_t *marks = mark_rounding(graph, uses, arena);
  Link *links = NEW_ARRAY(arena, Link, graph->nodes.count);
  bool has_move = false;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    bool is_sum = (node->op == OP_ADD || node->op == OP_SUBTRACT) && node->scalar == SCALAR_FLOAT;
    if (uses[id] && is_sum && !marks[id]) link_sum(graph, uses, links, id);
    has_move |= links[id].gives_up;
  }
  return has_move ? links : NULL;
}

static Graph *with_moved_terms(const Graph *graph, const Link *links) {
  Rebuild rebuild = rebuild_begin(graph, 1);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    NodeId replacement = relinked(&rebuild, node, links[rebuild.at]);
    // A partial sum that has gained a term no longer deserves its name.
    if (links[rebuild.at].is_changed)
      rebuild.map[rebuild.at] = replacement;
    else
      rebuild_set(&rebuild, replacement);
  }
  return rebuild_finish(&rebuild);
}

Graph *accumulate_sums(const Graph *graph) {
  Arena *scratch = arena_create_child(graph->arena);
  const Link *links = link_sums(graph, scratch);
  Graph *result = links ? with_moved_terms(graph, links) : NULL;
  arena_destroy(scratch);
  return result;
}
