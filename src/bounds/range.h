// Interval arithmetic whose ends are nodes, and so are worked out when the code runs.
#pragma once
#include "ir/build.h"

// For a bool, `low` says that it must hold and `high` that it may. An integer's ends are floats.
typedef struct {
  NodeId low, high;
  // An end may be the greatest float, which stands for no bound. Sums and products of such ends are
  // kept finite, so that none is ever NaN.
  bool is_wild;
} Range;

static inline Range point_range(NodeId value) { return (Range){value, value}; }
static inline bool is_point(Range range) { return range.low == range.high; }
Range constant_range(Graph *graph, double low, double high);
// Of ends that may have overflowed.
Range wild_range(Graph *graph, NodeId low, NodeId high);

NodeId least(Graph *graph, NodeId a, NodeId b);
NodeId greatest(Graph *graph, NodeId a, NodeId b);

Range range_hull(Graph *graph, Range a, Range b);
Range range_overlap(Graph *graph, Range a, Range b);
Range range_negation(Graph *graph, Range a);
Range range_sum(Graph *graph, Range a, Range b);
Range range_difference(Graph *graph, Range a, Range b);
Range range_product(Graph *graph, Range a, Range b);
Range range_quotient(Graph *graph, Range a, Range b);
Range range_magnitude(Graph *graph, Range a);
Range range_square(Graph *graph, Range a);
Range range_blend(Graph *graph, Range from, Range to, Range share);
Range range_choice(Graph *graph, Range condition, Range then, Range otherwise);
// Of a wave of period 2π that is 1 at `crest`, as a GPU works it out.
Range range_wave(Graph *graph, Range angle, double crest);
// For an operation that only rises or only falls between `first` and `last`.
Range range_monotonic(Graph *graph, Op op, Range a, double first, double last);
// A little wider, for where the last bit decides a comparison or a step.
Range range_rounded(Graph *graph, Range a);
