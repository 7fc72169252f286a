// The derivative of a node, in up to three directions at once.
//
// It is kept as a short sum of terms, each a coefficient times an anchor, where an anchor is a
// derivative that has been worked out for every direction. The chain rule then multiplies one
// coefficient and not three directions, as a person would on paper. In
//
//     float r = length(p);  float h = exp(sin(r));
//
// the gradient of r is an anchor, and the slope of h is the one term (h * cos(r)) * anchor.
#pragma once
#include "ir/build.h"

enum { MOST_DIRECTIONS = 3, MOST_TERMS = 5 };

typedef struct {
  NodeId along[MOST_DIRECTIONS];
} Anchor;

typedef struct {
  NodeId coefficient;
  int anchor;
} Term;

// With no terms, the slope is zero.
typedef struct {
  Term terms[MOST_TERMS];
  uint8_t count;
  bool is_steep; // a coefficient may be huge, so that another such would overflow it
} Slope;

// What an anchor was worked out from, so that gather.h can multiply in another order.
typedef struct {
  Slope slope;     // with no terms if the anchor must be taken as it is
  bool is_bounded; // every factor on the way to it, so that zero times it is zero in any order
} Origin;

typedef struct {
  Graph *graph;
  Arena *arena;
  int directions;
  bool holds_variances; // so that terms on different anchors add as their squares
  LIST(Anchor) anchors;
  LIST(Origin) origins; // of each anchor
} SlopeSpace;

Slope slope_from(SlopeSpace *space, Anchor anchor);
// Works the slope out for every direction.
Anchor slope_expand(SlopeSpace *space, Slope slope);
// The same slope, as an anchor of its own.
Slope slope_anchored(SlopeSpace *space, Slope slope);
Slope slope_scale(SlopeSpace *space, Slope slope, NodeId factor);
// The same, with the factor in the anchors. Slopes that share both then pay for it once.
Slope slope_scale_anchors(SlopeSpace *space, Slope slope, NodeId factor);
Slope slope_add(SlopeSpace *space, Slope a, Slope b);
// Nothing leaks from the slope that is not chosen, even a NaN.
Slope slope_choose(SlopeSpace *space, NodeId condition, Slope then, Slope otherwise);
NodeId slope_coefficient(SlopeSpace *space, Slope slope, int anchor);
// Whether it is finite, short of an overflow in plain arithmetic, and nowhere steep.
bool slope_is_regular(const SlopeSpace *space, Slope slope);
