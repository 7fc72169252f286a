#include "derive/multiples.h"

#include <string.h>

enum { DEEPEST_SUM = 4 };

// value = times * factor + rest
typedef struct {
  NodeId times, rest;
} Quotient;

static Quotient divided(Graph *graph, NodeId value, NodeId factor, int depth) {
  const Node *node = node_at(graph, value);
  NodeId zero = number(graph, 0);
  if (value == factor) return (Quotient){number(graph, 1), zero};
  for (int i = 0; node->op == OP_MULTIPLY && i < 2; i++)
    if (node->operands[i] == factor) return (Quotient){node->operands[!i], zero};
  bool is_linear = node->op == OP_NEGATE || node->op == OP_ADD || node->op == OP_SUBTRACT;
  if (!is_linear || depth == DEEPEST_SUM) return (Quotient){zero, value};
  NodeId times[MOST_OPERANDS] = {0}, rests[MOST_OPERANDS] = {0};
  for (int i = 0; i < node->arity; i++) {
    Quotient part = divided(graph, node->operands[i], factor, depth + 1);
    times[i] = part.times;
    rests[i] = part.rest;
  }
  NodeId all_times = apply(graph, node->op, times);
  return (Quotient){all_times, apply(graph, node->op, rests)};
}

static bool is_zero_vector(const Graph *graph, const NodeId vector[3]) {
  return has_value(graph, vector[0], 0) && has_value(graph, vector[1], 0) &&
         has_value(graph, vector[2], 0);
}

// Gives k and the rest, where the vector is k g + rest; or 0 if its parts disagree on k.
static NodeId part_along(Graph *graph, const NodeId vector[3], const NodeId g[3], NodeId rest[3]) {
  NodeId k = 0;
  for (int i = 0; i < 3; i++) {
    rest[i] = vector[i];
    if (has_value(graph, g[i], 0)) continue;
    Quotient quotient = divided(graph, vector[i], g[i], 0);
    if (k && quotient.times != k) return 0;
    k = quotient.times;
    rest[i] = quotient.rest;
  }
  return k;
}

NodeId multiple_of(Graph *graph, const NodeId vector[3], const NodeId g[3]) {
  NodeId rest[3];
  NodeId k = part_along(graph, vector, g, rest);
  return k && is_zero_vector(graph, rest) ? k : 0;
}

static NodeId take_out_shared_operand(Graph *graph, NodeId vector[3]) {
  const Node *first = node_at(graph, vector[0]);
  if (first->op == OP_NEGATE) first = node_at(graph, first->operands[0]);
  for (int side = 0; first->op == OP_MULTIPLY && side < 2; side++) {
    NodeId times[3], rest[3];
    for (int i = 0; i < 3; i++) {
      Quotient quotient = divided(graph, vector[i], first->operands[side], 0);
      times[i] = quotient.times;
      rest[i] = quotient.rest;
    }
    if (!is_zero_vector(graph, rest)) continue;
    memcpy(vector, times, sizeof times);
    return first->operands[side];
  }
  return number(graph, 1);
}

NodeId take_out_factor(Graph *graph, NodeId vector[3], const NodeId g[3]) {
  NodeId rest[3];
  NodeId k = part_along(graph, vector, g, rest);
  if (!k || has_value(graph, k, 0)) return take_out_shared_operand(graph, vector);
  if (is_zero_vector(graph, rest)) {
    memcpy(vector, g, 3 * sizeof *g);
    return k;
  }
  for (int i = 0; i < 3; i++) vector[i] = add(graph, rest[i], multiply(graph, k, g[i]));
  return number(graph, 1);
}
