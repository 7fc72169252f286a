#include "optimise/product.h"

// `room` is how many factors this node may add.
static void add_factors(Product *product, const Graph *graph, NodeId id, const int *uses,
                        const uint8_t *marks, int room) {
  const Node *node = node_at(graph, id);
  bool is_private = uses[id] == 1 && !marks[id] && node->scalar == SCALAR_FLOAT;
  if (node->op == OP_CONSTANT && is_mergeable(product->constant * node->value)) {
    product->constant *= node->value;
  } else if (is_private && node->op == OP_NEGATE) {
    product->constant = -product->constant;
    add_factors(product, graph, node->operands[0], uses, marks, room);
  } else if (is_private && node->op == OP_MULTIPLY && room > 1) {
    int before = product->count;
    add_factors(product, graph, node->operands[0], uses, marks, room - 1);
    add_factors(product, graph, node->operands[1], uses, marks,
                room - (product->count > before ? product->count - before : 1));
  } else {
    product->factors[product->count++] = id;
  }
}

Product read_product(const Graph *graph, NodeId id, const int *uses, const uint8_t *marks) {
  Product product = {1};
  add_factors(&product, graph, id, uses, marks, MOST_FACTORS);
  return product;
}

bool remove_factor(Product *product, NodeId factor) {
  for (int i = 0; i < product->count; i++) {
    if (product->factors[i] != factor) continue;
    for (product->count--; i < product->count; i++) product->factors[i] = product->factors[i + 1];
    return true;
  }
  return false;
}

bool needs_its_order(const Graph *graph, const Product *product) {
  for (int i = 0; product->count > 2 && i < product->count; i++) {
    const Node *factor = node_at(graph, product->factors[i]);
    if (factor->op == OP_CONSTANT || factor->interval.hazards || has_trait(factor->op, STEEP))
      return true;
  }
  return false;
}

NodeId build_product(Graph *graph, const Product *product) {
  NodeId total = number(graph, 1);
  for (int i = 0; i < product->count; i++) total = multiply(graph, total, product->factors[i]);
  NodeId scaled = scale(graph, fabs(product->constant), total);
  return product->constant < 0 ? negate(graph, scaled) : scaled;
}

bool *mark_steep(const Graph *graph, Arena *arena) {
  bool *is_steep = NEW_ARRAY(arena, bool, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    Op op = node->op;
    is_steep[id] = op == OP_SAFE_RSQRT || op == OP_INVERSE_SQRT || op == OP_POW;
    if (op == OP_DIVIDE)
      is_steep[id] = node_at(graph, node->operands[1])->interval.hazards & MAY_BE_INFINITE;
    bool passes = op == OP_SELECT || op == OP_BRANCH || has_trait(op, ARITHMETIC);
    for (int i = 0; passes && i < node->arity; i++) is_steep[id] |= is_steep[node->operands[i]];
  }
  return is_steep;
}
