// A product as a list of its factors, for passes that multiply them in another order.
#pragma once
#include <math.h>

#include "ir/build.h"

enum { MOST_FACTORS = 6 };

// Whether a few such constants can be multiplied together with no fear of overflow or underflow.
static inline bool is_mergeable(double factor) { return fabs(factor) > 1e-9 && fabs(factor) < 1e9; }

typedef struct {
  double constant;
  NodeId factors[MOST_FACTORS];
  int count;
} Product;

// Takes apart the smooth products and negations that nothing else uses. Any other node is a factor.
Product read_product(const Graph *graph, NodeId id, const int *uses, const uint8_t *marks);
// Gives false if it has no such factor.
bool remove_factor(Product *product, NodeId factor);
// Whether a factor may be infinite, or is huge at a singular point and must meet a zero in time.
bool needs_its_order(const Graph *graph, const Product *product);
NodeId build_product(Graph *graph, const Product *product);

// The nodes that are huge at a singular point, so that two such would overflow before a zero came.
bool *mark_steep(const Graph *graph, Arena *arena);

static inline bool is_smooth_sum(const Node *node, int marks) {
  return (node->op == OP_ADD || node->op == OP_SUBTRACT) && node->scalar == SCALAR_FLOAT && !marks;
}
