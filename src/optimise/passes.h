// The passes that make a graph cheaper. Each reorders only smooth arithmetic; see rounding.h.
#pragma once
#include "ir/graph.h"

// A pass gives a new graph and leaves the old one as it was, or null if it finds nothing to do.
typedef struct {
  const char *name;
  Graph *(*run)(const Graph *graph);
  bool saves_little; // a few cycles, which for a very large graph are not worth the time
} Pass;

// Each list ends with no name.
// These run on the module as it is lowered, before `gradient` is taken.
extern const Pass structure_passes[];
// These run once, and settle how the position is worked out in every routine.
extern const Pass value_passes[];
// These run on each routine, and leave the position as it is.
extern const Pass final_passes[];
// The same, but a constant moves out of a product even if others use that product.
extern const Pass final_passes_pulling_shared[];
// One rewrite can open the way for another, so these run again on the routine that a search keeps.
extern const Pass polishing_passes[];
// This runs last on each routine.
extern const Pass hoisting_passes[];

// Takes over the graph.
Graph *run_passes(Graph *graph, const Pass *passes);

// expand.c writes dot products and constant blends as sums, and prepares roots for differentiation.
Graph *expand_calls(const Graph *graph);
// strip.c drops what only derivatives needed: the pins of --set, then `detach` and `withSlope`.
Graph *strip_pins(const Graph *graph);
Graph *strip_markers(const Graph *graph);

// reassociate.c merges constant factors, and cancels terms.
Graph *reassociate_values(const Graph *graph);
Graph *reassociate_phases(const Graph *graph);
Graph *reassociate_finally(const Graph *graph);
Graph *reassociate_pulling_shared(const Graph *graph);

// regroup.c regroups products of three factors so that the most can share a pair.
Graph *regroup_products(const Graph *graph);
// factor.c takes common factors out of a sum.
Graph *factor_sums(const Graph *graph);
// lead.c takes the constant of its first term out of a sum.
Graph *lead_sums(const Graph *graph);
// roots.c takes a root from its reciprocal where both are needed.
Graph *share_roots(const Graph *graph);

// These do nothing unless the graph precomputes. group.c multiplies uniform factors together first.
Graph *group_uniforms(const Graph *graph);
// hoist.c moves to the CPU the part of a wave's phase that grows with time, and other uniform work.
// That runs once on the values, so that every routine has the same position, and then on each
// routine.
Graph *reduce_phases(const Graph *graph);
Graph *hoist_uniforms(const Graph *graph);

// links.c replaces carried values and parameters that never change, and finds the intervals of the
// rest.
Graph *drop_idle_links(const Graph *graph);
Graph *drop_idle_slopes(const Graph *graph);
Graph *bound_links(const Graph *graph);
// branches.c makes a real `if` around costly work.
Graph *keep_branches(const Graph *graph);
