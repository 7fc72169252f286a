// A hash-consed graph of scalar operations, in an array in dependency order.
//
// `sin(x) * sin(x) + 1` is five nodes, since the two sines are one:
//
//     1: input x    2: sin 1    3: multiply 2 2    4: constant 1    5: add 3 4
//
// So every pass is a loop over the array, and equal work is never done twice.
#pragma once
#include <assert.h>

#include "ir/inputs.h"
#include "ir/operation.h"
#include "ir/slopes.h"
#include "support/context.h"

// Places in Graph.results. A place that a graph does not compute holds 0.
enum {
  RESULT_POSITION = 0,
  RESULT_NORMAL = 3,
  RESULT_TANGENT = 6,
  RESULT_OFFSET = 9,
  RESULT_JACOBIAN = 12, // of the offset, column by column
  // A pixel's routine has no Jacobian, and these take its places.
  RESULT_STEPS = RESULT_JACOBIAN,
  RESULT_VARIANCE = RESULT_STEPS + 6,
  RESULT_VARYINGS = 21
};

// What to call a value if it gets a variable: the user's name, or a derivative of another value.
typedef struct Label {
  const char *name;
  struct Label *derivative_of;
  char suffix; // the component of a name, or the axis of a derivative
} Label;

enum { MOST_OPERANDS = 4 };

struct Node {
  union {
    NodeId operands[MOST_OPERANDS];
    double value;
    struct {
      int32_t index, offset; // the offset counts scalars
      int32_t sampler;       // for one, its place in `sampler_types`
      float step;            // and the step of its slope, or 0 if the warp states none
    } input;
  };
  Label *label;
  uint32_t source; // the offset of the statement that it came from
  Interval interval;
  NodeId link; // of a carried value, its next value; of an argument, its parameter
  uint8_t op, scalar, arity, width;
};

struct Graph {
  Context *context;
  Arena *arena;
  LIST(Node) nodes;
  NodeId *buckets;
  uint32_t bucket_count;
  LIST(NodeId) results;
  struct Structure *structure; // shared with the graphs that are made from this one; may be null
  const SlopeLayout *slopes;   // the same; null unless the mesh gives some
  struct Precomputed *precomputed; // the same; null unless uniform work moves to the CPU
  uint32_t source;                 // given to new nodes
  bool holds[OP_COUNT];            // lets a pass see at once that it has nothing to do
  bool rounds_constants;
  bool has_final_values;   // passes may no longer change how the position is worked out
  NodeId small_numbers[3]; // -1, 0 and 1, which are asked for all the time
  enum { FOLDED_WELL, FOLDED_DIVISION_BY_ZERO, FOLDED_NOT_FINITE, FOLDED_LONG_SHIFT } folding;
};

Graph *graph_create(Context *context, int expected_nodes);
// The same, but it is destroyed with the arena at the latest.
Graph *graph_create_in(Arena *parent, Context *context, int expected_nodes);
void graph_destroy(Graph *graph);

// The pointer stays readable as the graph grows.
static inline const Node *node_at(const Graph *graph, NodeId id) {
  assert(id >= 0 && id < graph->nodes.count);
  return &graph->nodes.items[id];
}
static inline bool is_constant(const Graph *graph, NodeId id) {
  return node_at(graph, id)->op == OP_CONSTANT;
}
static inline bool has_value(const Graph *graph, NodeId id, double value) {
  return is_constant(graph, id) && node_at(graph, id)->value == value;
}

// Adds the node as it is, unless an equal one is there.
NodeId graph_intern(Graph *graph, const Node *node);
// The same for a node whose interval is known.
NodeId graph_intern_copy(Graph *graph, const Node *node);
// Gives 0 unless an equal node is there.
NodeId graph_find_node(const Graph *graph, const Node *node);
// Gives 0 unless the operation is there. `b` is 0 for one operand.
NodeId graph_find(const Graph *graph, Op op, NodeId a, NodeId b);
// The first label stays.
void graph_label(Graph *graph, NodeId id, Label *label);
// How often the results, and the nodes that they need, use each node.
int *count_uses(const Graph *graph, Arena *arena);
int count_operations(const Graph *graph);
// The same, but past the limit it is an error.
int check_operation_count(const Graph *graph);

Scalar scalar_of(TypeKind kind);
// Of the variable that could hold the node.
const Type *type_of_node(const Node *node);
