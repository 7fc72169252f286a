// The cost model.
#pragma once
#include "ir/graph.h"

// An estimate that is good for comparing two graphs.
int count_cycles(const Graph *graph);

// For choosing between alternatives in one growing graph: which nodes are needed anyway.
typedef struct {
  Arena *arena;
  LIST(int) visits; // of each node: the last walk to reach it, or PAID
  LIST(NodeId) pending;
  int walk;
} Account;

// The cycles that these nodes would add.
int price_of(Account *account, const Graph *graph, const NodeId *nodes, int count);
void pay_for(Account *account, const Graph *graph, const NodeId *nodes, int count);
