#include "derive/easing.h"

#include <math.h>

enum { HIGHEST_DEGREE = 7 };

typedef struct {
  NodeId base; // 0 for a constant
  int degree;
  double at[HIGHEST_DEGREE + 1];
} Polynomial;

static bool combine(const Node *node, const Polynomial *a, const Polynomial *b,
                    Polynomial *result) {
  if (a->base && b->base && a->base != b->base) return false;
  *result = (Polynomial){a->base ? a->base : b->base};
  if (node->op == OP_MULTIPLY) {
    result->degree = a->degree + b->degree;
    if (result->degree > HIGHEST_DEGREE) return false;
    for (int i = 0; i <= a->degree; i++)
      for (int j = 0; j <= b->degree; j++) result->at[i + j] += a->at[i] * b->at[j];
    return true;
  }
  result->degree = a->degree > b->degree ? a->degree : b->degree;
  for (int i = 0; i <= result->degree; i++)
    result->at[i] = node->op == OP_ADD ? a->at[i] + b->at[i] : a->at[i] - b->at[i];
  return true;
}

static Polynomial polynomial_of(const Node *node, NodeId id, const Polynomial *known) {
  static const Polynomial zero;
  if (node->op == OP_CONSTANT) return (Polynomial){.at = {node->value}};
  Polynomial result;
  const NodeId *operands = node->operands;
  bool is_binary = node->op == OP_ADD || node->op == OP_SUBTRACT || node->op == OP_MULTIPLY;
  if (is_binary && combine(node, &known[operands[0]], &known[operands[1]], &result)) return result;
  if (node->op == OP_NEGATE && combine(node, &zero, &known[operands[0]], &result)) return result;
  return (Polynomial){id, 1, {0, 1}};
}

static Easing as_easing(const Polynomial *polynomial) {
  int degree = polynomial->degree;
  if (degree < 3 || degree % 2 == 0 || polynomial->at[degree] == 0) return (Easing){0};
  Easing easing = {polynomial->base, degree / 2, degree * polynomial->at[degree]};
  // From the highest term of (t² - t)^power down, by the binomial theorem.
  double expected = easing.factor;
  for (int k = 0; k < degree; k++) {
    double found = (degree - k) * polynomial->at[degree - k];
    if (fabs(found - expected) > 1e-12 * fabs(expected)) return (Easing){0};
    expected *= k < easing.power ? -(double)(easing.power - k) / (k + 1) : 0;
  }
  return easing;
}

const Easing *find_easings(const Graph *graph, const int *uses, Arena *arena) {
  Arena *scratch = arena_create_child(arena);
  Polynomial *polynomials = NEW_ARRAY(scratch, Polynomial, graph->nodes.count);
  Easing *easings = NEW_ARRAY(arena, Easing, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!uses[id] || node->scalar != SCALAR_FLOAT) continue;
    polynomials[id] = polynomial_of(node, id, polynomials);
    easings[id] = as_easing(&polynomials[id]);
  }
  arena_destroy(scratch);
  return easings;
}

NodeId easing_derivative(Graph *graph, Easing easing, NodeId base) {
  NodeId hump = subtract(graph, multiply(graph, base, base), base);
  NodeId product = hump;
  for (int i = 1; i < easing.power; i++) product = multiply(graph, product, hump);
  return scale(graph, easing.factor, product);
}
