// A hash-consed graph of scalar operations, in an array in dependency order.
#pragma once
#include "graph/inputs.h"
#include "graph/operation.h"
#include "support/context.h"

typedef enum { SCALAR_FLOAT, SCALAR_INT, SCALAR_BOOL, SCALAR_SAMPLER } Scalar;

// Places in Graph.results. A place that a graph does not compute holds 0.
enum {
  RESULT_POSITION = 0,
  RESULT_NORMAL = 3,
  RESULT_TANGENT = 6,
  RESULT_OFFSET = 9,
  RESULT_JACOBIAN = 12, // of the offset, column by column
  RESULT_VARYINGS = 21
};

// What a value can be. The hazards come from singular operations, such as a division by zero.
enum { MAY_BE_INFINITE = 1, MAY_BE_NAN = 2 };
typedef struct {
  float low, high;
  uint8_t hazards;
} Range;

// What to call a value if it gets a variable: the user's name, or a derivative of another value.
typedef struct Label {
  const char *name;
  struct Label *derivative_of;
  char suffix; // the component of a name, or the axis of a derivative
} Label;

enum { MOST_OPERANDS = 4 };

typedef struct {
  union {
    NodeId operands[MOST_OPERANDS];
    double value;
    struct {
      int32_t index, offset; // the offset counts scalars
    } input;
  };
  Label *label;
  uint32_t source; // the offset of the statement that it came from
  Range range;
  uint8_t op, scalar, arity, width;
} Node;

struct Graph {
  Context *context;
  Arena *arena;
  LIST(Node) nodes;
  NodeId *buckets;
  uint32_t bucket_count;
  LIST(NodeId) results;
  uint32_t source;      // given to new nodes
  bool holds[OP_COUNT]; // lets a pass see at once that it has nothing to do
  bool rounds_constants;
  NodeId small_numbers[3]; // -1, 0 and 1, which are asked for all the time
  enum { FOLDED_WELL, FOLDED_DIVISION_BY_ZERO, FOLDED_NOT_FINITE } folding;
};

Graph *graph_create(Context *context, int expected_nodes);
void graph_destroy(Graph *graph);

// The pointer stays readable as the graph grows.
static inline const Node *node_at(const Graph *graph, NodeId id) { return &graph->nodes.items[id]; }
static inline bool is_constant(const Graph *graph, NodeId id) {
  return node_at(graph, id)->op == OP_CONSTANT;
}
static inline bool has_value(const Graph *graph, NodeId id, double value) {
  return is_constant(graph, id) && node_at(graph, id)->value == value;
}

// Adds the node as it is, unless an equal one is there.
NodeId graph_intern(Graph *graph, const Node *node);
// The same for a node whose range is known.
NodeId graph_intern_copy(Graph *graph, const Node *node);
// Gives 0 unless the operation is there. `b` is 0 for one operand.
NodeId graph_find(const Graph *graph, Op op, NodeId a, NodeId b);
// The first label stays.
void graph_label(Graph *graph, NodeId id, Label *label);
// How often the results, and the nodes that they need, use each node.
int *count_uses(const Graph *graph, Arena *arena);
int count_operations(const Graph *graph);
// The same, but past the limit it is an error.
int check_operation_count(const Graph *graph);
// An estimate that is good for comparing two graphs.
int count_cycles(const Graph *graph);
