// The ways to build an exact normal. They give the same direction, at different costs.
#pragma once
#include "derive/cofactor.h"
#include "ir/routine.h"

typedef struct {
  Formula formula;
  Anchoring anchoring;
  bool pulls_shared; // which of the two lists of final passes runs
} Plan;

// In the order in which they are tried.
extern const Plan plans[];
extern const int plan_count;

// Gives a new graph, with the slopes that the routine needs, on which the final passes have run.
Graph *derive_by_plan(const Graph *values, Plan plan, RoutineKind kind);
