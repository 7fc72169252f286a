// The frame of every pass: walk the live nodes of one graph in order, and make another.
//
//     Rebuild rebuild = rebuild_begin(graph, 1);
//     while (rebuild_next(&rebuild)) rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
//     return rebuild_finish(&rebuild);
#pragma once
#include "ir/build.h"

typedef struct {
  const Graph *from;
  Graph *to;
  Arena *scratch; // lasts until the pass finishes
  int *uses;      // of each old node
  NodeId *map;    // from old nodes to new
  NodeId *twins;  // for each old node, its copy if that is the same all the way down
  NodeId at;      // the old node in hand
} Rebuild;

// `growth` is about how many nodes each old one will make.
Rebuild rebuild_begin(const Graph *from, int growth);
// Steps to the next live node, and gives null after the last.
const Node *rebuild_next(Rebuild *rebuild);
// What the operands of the node in hand have become.
void rebuild_operands(const Rebuild *rebuild, NodeId operands[MOST_OPERANDS]);
// The node in hand, applied to what `map` gives for its operands.
NodeId rebuild_copy(Rebuild *rebuild, const NodeId *map);
// Records what the node in hand has become.
void rebuild_set(Rebuild *rebuild, NodeId replacement);
Graph *rebuild_finish(Rebuild *rebuild);
// A new graph of the live nodes.
Graph *copy_graph(const Graph *graph);
// Replaces a graph by the result of a pass, unless that is null.
void advance(Graph **graph, Graph *next);
