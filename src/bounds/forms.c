#include "bounds/forms.h"

#include <math.h>

enum { MOST_TERMS = 32, SAMPLES = 64 };

// Constants such as 1/289 and 289 are each other's reciprocals only to within rounding.
#define NEGLIGIBLE 1e-6

static bool has_fraction(Linear form) {
  for (int i = 0; i < form.count; i++)
    if (form.terms[i].value < 0) return true;
  return false;
}

Linear linear_sum(Linear a, double factor, Linear b, Arena *arena) {
  if (a.count + b.count > MOST_TERMS) return (Linear){0};
  Linear sum = {a.count, NEW_ARRAY(arena, LinearTerm, a.count + b.count)};
  double negligible = has_fraction(a) || has_fraction(b) ? NEGLIGIBLE : 0;
  for (int i = 0; i < a.count; i++) sum.terms[i] = a.terms[i];
  for (int i = 0; i < b.count; i++) {
    LinearTerm term = {b.terms[i].value, factor * b.terms[i].factor};
    int at = 0;
    while (at < sum.count && sum.terms[at].value != term.value) at++;
    if (at == sum.count) {
      sum.terms[sum.count++] = term;
      continue;
    }
    double *total = &sum.terms[at].factor;
    sum.has_cancelled |= *total * term.factor < 0;
    *total += term.factor;
    if (fabs(*total) <= negligible * fabs(term.factor)) *total = 0;
  }
  return sum;
}

static Linear single_term(NodeId value, Arena *arena) {
  LinearTerm term = {value, 1};
  return (Linear){1, arena_copy(arena, &term, sizeof term)};
}

// It has no terms unless the node is a sum of its operands.
static Linear combination(const Graph *graph, NodeId id, const Linear *known, Arena *arena) {
  const Node *node = node_at(graph, id);
  if (!node->arity || node->scalar != SCALAR_FLOAT) return (Linear){0};
  const Linear none = {0};
  Linear a = known[node->operands[0]];
  Linear b = node->arity > 1 ? known[node->operands[1]] : none;
  const Node *first = node_at(graph, node->operands[0]);
  const Node *last = node_at(graph, node->operands[node->arity - 1]);
  if (has_trait(node->op, MARKS)) return linear_sum(none, 1, a, arena);
  switch (node->op) {
  case OP_NEGATE: return linear_sum(none, -1, a, arena);
  case OP_ADD: return linear_sum(a, 1, b, arena);
  case OP_SUBTRACT: return linear_sum(a, -1, b, arena);
  case OP_FLOOR: return linear_sum(a, -1, single_term(-id, arena), arena);
  case OP_MULTIPLY:
    if (first->op == OP_CONSTANT) return linear_sum(none, first->value, b, arena);
    return last->op == OP_CONSTANT ? linear_sum(none, last->value, a, arena) : none;
  case OP_DIVIDE:
    if (last->op != OP_CONSTANT || last->value == 0) return none;
    return linear_sum(none, 1 / last->value, a, arena);
  default: return none;
  }
}

// Only with constants on one side, as in the skew of a simplex grid.
static Linear dot_combination(const Graph *graph, const Node *dot, const Linear *known,
                              Arena *arena) {
  const Node *a = node_at(graph, dot->operands[0]);
  const Node *b = node_at(graph, dot->operands[1]);
  Linear sum = {0};
  for (int i = 0; i < a->arity; i++) {
    bool is_first = is_constant(graph, a->operands[i]);
    const Node *factor = node_at(graph, (is_first ? a : b)->operands[i]);
    if (factor->op != OP_CONSTANT) return (Linear){0};
    sum = linear_sum(sum, factor->value, known[(is_first ? b : a)->operands[i]], arena);
    if (!sum.count) break;
  }
  return sum;
}

Linear linear_form(const Graph *graph, NodeId id, const Linear *known, Arena *arena) {
  const Node *node = node_at(graph, id);
  Linear form = node->op == OP_DOT ? dot_combination(graph, node, known, arena)
                                   : combination(graph, id, known, arena);
  return form.count ? form : single_term(id, arena);
}

Polynomial polynomial_variable(NodeId id) { return (Polynomial){id, 1, {0, 1}}; }

static Polynomial combined(Op op, const Polynomial *a, const Polynomial *b) {
  const Polynomial none = {.degree = -1};
  bool is_mixed = a->variable && b->variable && a->variable != b->variable;
  if (a->degree < 0 || b->degree < 0 || is_mixed) return none;
  Polynomial result = {a->variable ? a->variable : b->variable};
  if (op != OP_MULTIPLY) {
    result.degree = a->degree > b->degree ? a->degree : b->degree;
    for (int i = 0; i <= result.degree; i++)
      result.factors[i] = a->factors[i] + (op == OP_ADD ? b->factors[i] : -b->factors[i]);
    return result;
  }
  result.degree = a->degree + b->degree;
  if (result.degree > MOST_DEGREE) return none;
  for (int i = 0; i <= a->degree; i++)
    for (int j = 0; j <= b->degree; j++) result.factors[i + j] += a->factors[i] * b->factors[j];
  return result;
}

Polynomial polynomial_form(const Graph *graph, NodeId id, const Polynomial *known) {
  const Node *node = node_at(graph, id);
  const Polynomial zero = {0};
  if (node->scalar != SCALAR_FLOAT) return (Polynomial){.degree = -1};
  if (node->op == OP_CONSTANT) return (Polynomial){.factors = {node->value}};
  if (has_trait(node->op, MARKS)) return known[node->operands[0]];
  if (node->op == OP_NEGATE) return combined(OP_SUBTRACT, &zero, &known[node->operands[0]]);
  if (node->op == OP_ADD || node->op == OP_SUBTRACT || node->op == OP_MULTIPLY)
    return combined(node->op, &known[node->operands[0]], &known[node->operands[1]]);
  return (Polynomial){.degree = -1};
}

// Between two samples, it strays from their chord by at most its curvature times an eighth of the
// squared step.
void polynomial_ends(const Polynomial *polynomial, double *low, double *high) {
  double curvature = 0;
  for (int i = 2; i <= polynomial->degree; i++)
    curvature += i * (i - 1) * fabs(polynomial->factors[i]);
  *low = INFINITY;
  *high = -INFINITY;
  for (int sample = 0; sample <= SAMPLES; sample++) {
    double value = 0;
    for (int i = polynomial->degree; i >= 0; i--)
      value = value * sample / SAMPLES + polynomial->factors[i];
    *low = fmin(*low, value);
    *high = fmax(*high, value);
  }
  double margin = curvature / (8 * SAMPLES * SAMPLES);
  *low -= margin;
  *high += margin;
}
