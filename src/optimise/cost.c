#include "optimise/cost.h"

#include "ir/precomputed.h"

// A GPU multiplies and adds in one step, so a product that only sums use is free.
static bool fuses(const Graph *graph, const Node *sum, int *unfused_uses) {
  for (int i = 0; i < 2; i++) {
    NodeId term = sum->operands[i];
    if (node_at(graph, term)->op == OP_MULTIPLY) return --unfused_uses[term] == 0;
  }
  return false;
}

int count_cycles(const Graph *graph) {
  Arena *scratch = arena_create_child(graph->arena);
  int *uses = count_uses(graph, scratch);
  bool *is_inverted = NEW_ARRAY(scratch, bool, graph->nodes.count);
  const bool *is_free = mark_uniform_work(graph, scratch);
  int cycles = 0;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!uses[id] || is_free[id]) continue;
    cycles += operations[node->op].cycles;
    if (node->op == OP_ADD || node->op == OP_SUBTRACT) cycles -= fuses(graph, node, uses);
    if (node->op != OP_DIVIDE) continue;
    cycles -= has_value(graph, node->operands[0], 1);
    if (is_inverted[node->operands[1]]) cycles -= operations[OP_DIVIDE].cycles - 1;
    is_inverted[node->operands[1]] = true;
  }
  arena_destroy(scratch);
  return cycles;
}

enum { PAID = -1 };

static bool is_unpaid_product(const Account *account, const Graph *graph, NodeId id) {
  if (node_at(graph, id)->op == OP_NEGATE) id = node_at(graph, id)->operands[0];
  return node_at(graph, id)->op == OP_MULTIPLY && account->visits.items[id] != PAID;
}

static int own_price(const Account *account, const Graph *graph, const Node *node) {
  bool is_sum = node->op == OP_ADD || node->op == OP_SUBTRACT;
  for (int i = 0; is_sum && i < 2; i++)
    if (is_unpaid_product(account, graph, node->operands[i])) return 0;
  return operations[node->op].cycles;
}

static int walk_unpaid(Account *account, const Graph *graph, const NodeId *nodes, int count,
                       int mark) {
  while (account->visits.count < graph->nodes.count) PUSH(account->arena, account->visits, 0);
  for (int i = 0; i < count; i++) PUSH(account->arena, account->pending, nodes[i]);
  int cycles = 0;
  while (account->pending.count) {
    NodeId id = account->pending.items[--account->pending.count];
    int *visit = &account->visits.items[id];
    if (*visit == PAID || *visit == mark) continue;
    *visit = mark;
    const Node *node = node_at(graph, id);
    cycles += own_price(account, graph, node);
    for (int i = 0; i < node->arity; i++) PUSH(account->arena, account->pending, node->operands[i]);
  }
  return cycles;
}

int price_of(Account *account, const Graph *graph, const NodeId *nodes, int count) {
  return walk_unpaid(account, graph, nodes, count, ++account->walk);
}

void pay_for(Account *account, const Graph *graph, const NodeId *nodes, int count) {
  walk_unpaid(account, graph, nodes, count, PAID);
}
