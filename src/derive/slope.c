#include "derive/slope.h"

#include <math.h>

#include "ir/interval.h"

Slope slope_from(SlopeSpace *space, Anchor anchor) {
  bool is_zero = true;
  Origin origin = {.is_bounded = true};
  for (int i = 0; i < space->directions; i++) {
    is_zero &= has_value(space->graph, anchor.along[i], 0);
    origin.is_bounded &= is_bounded(space->graph, anchor.along[i]);
  }
  if (is_zero) return (Slope){0};
  PUSH(space->arena, space->anchors, anchor);
  PUSH(space->arena, space->origins, origin);
  return (Slope){.terms = {{number(space->graph, 1), space->anchors.count - 1}}, .count = 1};
}

Anchor slope_expand(SlopeSpace *space, Slope slope) {
  Graph *graph = space->graph;
  Anchor sum = {0};
  for (int direction = 0; direction < space->directions; direction++) {
    NodeId total = number(graph, 0);
    for (int i = 0; i < slope.count; i++) {
      NodeId along = space->anchors.items[slope.terms[i].anchor].along[direction];
      if (has_value(graph, along, 0)) continue;
      NodeId coefficient = slope.terms[i].coefficient;
      if (space->holds_variances) coefficient = multiply(graph, coefficient, coefficient);
      total = add(graph, total, multiply(graph, coefficient, along));
    }
    sum.along[direction] = total;
  }
  return sum;
}

// The constant in a coefficient, and through `rest` what it multiplies, or 0.
static double constant_factor(const Graph *graph, NodeId coefficient, NodeId *rest) {
  const Node *node = node_at(graph, coefficient);
  if (node->op == OP_NEGATE) return -constant_factor(graph, node->operands[0], rest);
  bool is_scaled = node->op == OP_MULTIPLY && is_constant(graph, node->operands[0]);
  if (node->op == OP_CONSTANT) {
    *rest = 0;
    return node->value;
  }
  *rest = is_scaled ? node->operands[1] : coefficient;
  return is_scaled ? node_at(graph, node->operands[0])->value : 1;
}

// Takes out a constant that would otherwise cost a product in every direction: one that all the
// terms have, but for its sign, or the first where each is only a constant.
static double take_out_constant(Graph *graph, Slope *slope) {
  NodeId rests[MOST_TERMS];
  double factors[MOST_TERMS];
  for (int i = 0; i < slope->count; i++) {
    factors[i] = constant_factor(graph, slope->terms[i].coefficient, &rests[i]);
    double size = fabs(factors[i]);
    bool is_moderate = size > 1e-9 && size < 1e9;
    if (!is_moderate || size == 1 || ((rests[i] || rests[0]) && size != fabs(factors[0]))) return 1;
  }
  for (int i = 0; i < slope->count; i++) {
    NodeId ratio = number(graph, factors[i] / factors[0]);
    slope->terms[i].coefficient = rests[i] ? multiply(graph, ratio, rests[i]) : ratio;
  }
  return slope->count ? factors[0] : 1;
}

// A steep slope must meet the zeros before it, and nothing after it, first.
static void record_origin(SlopeSpace *space, Slope slope) {
  if (slope.is_steep) return;
  Origin *origin = &LAST(space->origins);
  origin->slope = slope;
  for (int i = 0; i < slope.count; i++) {
    origin->is_bounded &= is_bounded(space->graph, slope.terms[i].coefficient);
    origin->is_bounded &= space->origins.items[slope.terms[i].anchor].is_bounded;
  }
}

Slope slope_anchored(SlopeSpace *space, Slope slope) {
  double factor = take_out_constant(space->graph, &slope);
  Slope anchored = slope_from(space, slope_expand(space, slope));
  if (anchored.count) record_origin(space, slope);
  return slope_scale(space, anchored, number(space->graph, factor));
}

static void append(const Graph *graph, Slope *slope, NodeId coefficient, int anchor) {
  if (!has_value(graph, coefficient, 0)) slope->terms[slope->count++] = (Term){coefficient, anchor};
}

Slope slope_scale(SlopeSpace *space, Slope slope, NodeId factor) {
  Slope scaled = {.is_steep = slope.is_steep};
  for (int i = 0; i < slope.count; i++)
    append(space->graph, &scaled, multiply(space->graph, slope.terms[i].coefficient, factor),
           slope.terms[i].anchor);
  return scaled;
}

// The anchor that is this term, if one was made lately; or else a new one.
static Slope anchor_for(SlopeSpace *space, Term term) {
  enum { LONGEST_SEARCH = 16 };
  for (int i = space->origins.count - 1; i >= 0 && i >= space->origins.count - LONGEST_SEARCH;
       i--) {
    const Slope *origin = &space->origins.items[i].slope;
    if (origin->count == 1 && origin->terms[0].anchor == term.anchor &&
        origin->terms[0].coefficient == term.coefficient)
      return (Slope){.terms = {{number(space->graph, 1), i}}, .count = 1};
  }
  return slope_anchored(space, (Slope){.terms = {term}, .count = 1});
}

Slope slope_scale_anchors(SlopeSpace *space, Slope slope, NodeId factor) {
  if (slope.is_steep || space->holds_variances)
    return slope_anchored(space, slope_scale(space, slope, factor));
  Slope sum = {0};
  for (int i = 0; i < slope.count; i++) {
    Slope scaled = anchor_for(space, (Term){factor, slope.terms[i].anchor});
    sum = slope_add(space, sum, slope_scale(space, scaled, slope.terms[i].coefficient));
  }
  return sum;
}

static NodeId find_coefficient(const Slope *slope, int anchor) {
  for (int i = 0; i < slope->count; i++)
    if (slope->terms[i].anchor == anchor) return slope->terms[i].coefficient;
  return 0;
}

NodeId slope_coefficient(SlopeSpace *space, Slope slope, int anchor) {
  NodeId coefficient = find_coefficient(&slope, anchor);
  return coefficient ? coefficient : number(space->graph, 0);
}

static int count_anchors(const Slope *a, const Slope *b) {
  int count = a->count;
  for (int i = 0; i < b->count; i++) count += !find_coefficient(a, b->terms[i].anchor);
  return count;
}

// Joins the coefficients of each anchor: by a sum, or by a choice if there is a condition.
static Slope join(SlopeSpace *space, NodeId condition, Slope a, Slope b) {
  Slope joined = {.is_steep = a.is_steep || b.is_steep};
  for (int i = 0; i < a.count + b.count; i++) {
    int anchor = i < a.count ? a.terms[i].anchor : b.terms[i - a.count].anchor;
    if (i >= a.count && find_coefficient(&a, anchor)) continue;
    NodeId left = slope_coefficient(space, a, anchor), right = slope_coefficient(space, b, anchor);
    NodeId both =
        condition ? choose(space->graph, condition, left, right) : add(space->graph, left, right);
    append(space->graph, &joined, both, anchor);
  }
  return joined;
}

Slope slope_add(SlopeSpace *space, Slope a, Slope b) {
  if (!a.count || !b.count) return a.count ? a : b;
  while (count_anchors(&a, &b) > MOST_TERMS) {
    Slope *longer = a.count >= b.count ? &a : &b;
    *longer = slope_anchored(space, *longer);
  }
  return join(space, 0, a, b);
}

// Whether a zero coefficient is enough to switch each anchor off.
static bool has_bounded_anchors(const SlopeSpace *space, Slope slope) {
  for (int i = 0; i < slope.count; i++)
    for (int direction = 0; direction < space->directions; direction++)
      if (!is_bounded(space->graph, space->anchors.items[slope.terms[i].anchor].along[direction]))
        return false;
  return true;
}

// An anchor may be bounded only because a zero came before a factor that is not.
static void forget_unbounded_origins(SlopeSpace *space, Slope slope) {
  for (int i = 0; i < slope.count; i++) {
    Origin *origin = &space->origins.items[slope.terms[i].anchor];
    if (!origin->is_bounded) *origin = (Origin){.is_bounded = true};
  }
}

bool slope_is_regular(const SlopeSpace *space, Slope slope) {
  int hazards = 0;
  for (int i = 0; i < slope.count; i++) {
    const Anchor *anchor = &space->anchors.items[slope.terms[i].anchor];
    hazards |= node_at(space->graph, slope.terms[i].coefficient)->interval.hazards;
    for (int direction = 0; direction < space->directions; direction++)
      hazards |= node_at(space->graph, anchor->along[direction])->interval.hazards;
  }
  return !hazards && !slope.is_steep;
}

Slope slope_choose(SlopeSpace *space, NodeId condition, Slope then, Slope otherwise) {
  if (count_anchors(&then, &otherwise) <= MOST_DIRECTIONS && has_bounded_anchors(space, then) &&
      has_bounded_anchors(space, otherwise)) {
    forget_unbounded_origins(space, then);
    forget_unbounded_origins(space, otherwise);
    return join(space, condition, then, otherwise);
  }
  Anchor chosen = slope_expand(space, then), other = slope_expand(space, otherwise);
  for (int i = 0; i < space->directions; i++)
    chosen.along[i] = choose(space->graph, condition, chosen.along[i], other.along[i]);
  return slope_from(space, chosen);
}
