// The ways to build an exact normal. They give the same direction, at different costs.
#pragma once
#include "derive/cofactor.h"
#include "derive/forward.h"
#include "ir/routine.h"

enum {
  PULLS_SHARED = 1, // which of the two lists of final passes runs
  GATHERS_BACK = 2, // see gather.h
  IN_STAGES = 4     // see stages.h; each stage takes the formula that is cheapest for it
};

typedef struct {
  Formula formula;
  Anchoring anchoring;
  int options;
} Plan;

// In the order in which they are tried.
extern const Plan plans[];
extern const int plan_count;

// Gives a new graph, with the slopes that the routine needs, on which the final passes have run.
// Gives null if the plan goes in stages and the warp has none.
Graph *derive_by_plan(const Graph *values, Plan plan, RoutineKind kind);
// Takes over the graph, and runs the plan's final passes on it.
Graph *finish_plan(Graph *graph, Plan plan);
