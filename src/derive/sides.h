// Makes the kinks of one family agree on which side of them a vertex is, when it is on them.
//
// Each kink has one or two thresholds, where a - b changes sign. On one, the slope is a one-sided
// derivative. The first threshold that a vertex is on takes its own side, which fixes the direction
// of approach, and the others follow it. So at x = 0, `max(x, 0) + min(x, 0)` has slope 1, and
// never 0 or 2.
//
// Where constants show that two thresholds are one, they share a comparison and this costs nothing.
// Where they show that two are apart, neither knows of the other.
#pragma once
#include "derive/families.h"
#include "ir/rebuild.h"

typedef struct {
  NodeId a, b;        // in the old graph; `b` is 0 for zero
  bool tie_is_above;  // the side that it takes by itself
  NodeId other_bound; // of a clamp, which tells how near to a bound of zero is on it
} Threshold;

typedef struct Sides Sides;

Sides *sides_create(Rebuild *rebuild, Families *families);
// First announce every kink, by its thresholds. A clamp has two, which never meet.
void announce_kink(Sides *sides, const Threshold *thresholds, int count);
// Whether another kink may lie on one of these thresholds.
bool has_partner(Sides *sides, const Threshold *thresholds, int count);

// Then, as the graph is copied, call this for each node, with the piece whose slope it takes or 0.
void follow_node(Sides *sides, NodeId piece);
// Sets a bool for each threshold: whether the vertex counts as above it.
void choose_sides(Sides *sides, const Threshold *thresholds, int count, NodeId *is_above);
// The same for a threshold that has no partner.
NodeId own_side(const Rebuild *rebuild, Threshold threshold);
