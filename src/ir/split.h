// Takes the functions out of a graph, each into a graph of its own.
#pragma once
#include "ir/schedule.h"

typedef struct {
  int region;
  Graph *graph;        // its results are from RESULT_VARYINGS on, and OP_RETURNED numbers them
  NodeList parameters; // in that graph
  NodeList results;    // in the whole graph
} Callee;

typedef struct {
  const Graph *main;
  LIST(Callee *) callees; // each before those that call it
  Callee **by_region;
  NodeId *map; // from the whole graph to `main`; null if they are one
} Split;

// The new graphs last as long as the arena.
Split split_functions(const Graph *graph, Arena *arena);
static inline const Node *callee_result(const Callee *callee, int index) {
  return node_at(callee->graph, callee->graph->results.items[RESULT_VARYINGS + index]);
}
// The value that the call gives to one of its callee's parameters, or 0 if that is zero.
NodeId argument_for(const Graph *graph, const Node *call, const Callee *callee, int parameter);
