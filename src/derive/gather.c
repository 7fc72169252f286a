#include "derive/gather.h"

static void accumulate(Graph *graph, NodeId *total, NodeId weight, NodeId factor) {
  NodeId term = multiply(graph, weight, factor);
  *total = *total ? add(graph, *total, term) : term;
}

static Anchor gathered(SlopeSpace *space, int last) {
  Graph *graph = space->graph;
  NodeId *weights = NEW_ARRAY(space->arena, NodeId, last + 1);
  weights[last] = number(graph, 1);
  Anchor sum = {0};
  for (int anchor = last; anchor >= 0; anchor--) {
    if (!weights[anchor]) continue;
    Slope origin = space->origins.items[anchor].slope;
    for (int i = 0; i < origin.count; i++)
      accumulate(graph, &weights[origin.terms[i].anchor], weights[anchor],
                 origin.terms[i].coefficient);
    for (int i = 0; !origin.count && i < space->directions; i++)
      accumulate(graph, &sum.along[i], weights[anchor], space->anchors.items[anchor].along[i]);
  }
  return sum;
}

static int count_rows_on(const Slope rows[3], int anchor) {
  int count = 0;
  for (int row = 0; row < 3; row++)
    for (int i = 0; i < rows[row].count; i++) count += rows[row].terms[i].anchor == anchor;
  return count;
}

// The terms that no other row shares become one, so that one walk serves them all.
static Slope with_own_terms_joined(SlopeSpace *space, const Slope rows[3], int row) {
  Slope own = {0}, rest = {0};
  for (int i = 0; i < rows[row].count; i++) {
    Term term = rows[row].terms[i];
    bool has_origin = space->origins.items[term.anchor].slope.count > 0;
    Slope *part = has_origin && count_rows_on(rows, term.anchor) == 1 ? &own : &rest;
    part->terms[part->count++] = term;
  }
  return own.count < 2 ? rows[row] : slope_add(space, rest, slope_anchored(space, own));
}

void gather_slopes(SlopeSpace *space, Slope rows[3]) {
  for (int row = 0; row < 3; row++)
    if (!rows[row].is_steep) rows[row] = with_own_terms_joined(space, rows, row);
  // From the first, so that a later walk stops at an anchor that is needed anyway.
  for (int anchor = 0; anchor < space->anchors.count; anchor++) {
    if (!space->origins.items[anchor].slope.count || !count_rows_on(rows, anchor)) continue;
    space->anchors.items[anchor] = gathered(space, anchor);
    space->origins.items[anchor].slope.count = 0;
  }
}
