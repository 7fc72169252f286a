// Puts the nodes of a graph into nested blocks, for writing or running it.
//
// A node goes as deep as all its uses allow, so that an arm has the work that only it needs; but
// not into a loop in which it does not change. Branches on one condition share one `if`, unless one
// is needed before the other.
#pragma once
#include "ir/structure.h"

typedef struct Block Block;
typedef LIST(NodeId) NodeList;

// A loop, or an `if`.
typedef struct {
  NodeId at;        // the loop, or the last of the branches: where it stands in its block
  NodeList members; // the carried values, or the branches, in order
  // Of a loop: what its condition needs, and inside that, the rest. Of an `if`: its two arms.
  Block *blocks[2];
} Construct;

struct Block {
  NodeList nodes; // in order; a construct is there once, as its `at`
  Block *parent;
  NodeId at; // where it stands in its parent
  int depth;
  int region;
  Block *outside; // the block in which the innermost loop around it stands
};

typedef struct {
  Block *top;
  const int *uses;
  Block **blocks;         // of each live node
  Construct **constructs; // of each loop and branch; null for a branch nested too deep to be one
} Schedule;

// `branch` is the operation that makes an `if`. The graph may still hold its functions: then each
// is a block of its own, which only `blocks` leads to.
Schedule schedule_graph(const Graph *graph, Op branch, Arena *arena);
