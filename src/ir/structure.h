// Loops, calls and tables that are kept. They live in the same flat graph as everything else, so
// most passes need know nothing of them. `for (i = 0; i < n; i++) h += x;` is
//
//     1: carried 0.0 → 5    3: less 2 n    5: add 1 x    7: exit 6 1
//     2: carried 0 → 4      4: add 2 1     6: loop 3
//
// A carried value starts as its operand, and becomes its link after each turn. The loop turns while
// its condition holds, and an exit is a carried value after the last turn. A loop comes after the
// next values of all that it carries.
//
// A function is the nodes that depend on its parameters. A call has a list of arguments, and a
// result is one of the function's values in that call. A parameter with no argument is zero.
//
// So a node belongs to the innermost region whose carried values or parameters it depends on, and
// what does not change in a loop is outside it by itself. schedule.h turns this into blocks.
#pragma once
#include "ir/build.h"

typedef enum { KEEP_WHERE_IT_PAYS, KEEP_NOTHING, KEEP_EVERYTHING } Keeping;

// A loop or a function. Region 0 is the routine itself.
typedef struct {
  int parent, depth;
  const char *function; // its name; null for a loop
  int bound;            // how often a loop can turn at most, or 0 if that is not known
} Region;

typedef struct {
  const char *name;
  Scalar scalar;
  int length;
  const double *values;
  Interval interval;
} ConstantTable;

typedef struct Structure {
  Keeping keeping;
  LIST(Region) regions;
  LIST(ConstantTable) tables;
  int slot_count;
} Structure;

void give_structure(Graph *graph, Keeping keeping);
int new_region(Graph *graph, int parent, const char *function);

static inline Region *region_at(const Graph *graph, int number) {
  return &graph->structure->regions.items[number];
}
static inline bool has_links(const Graph *graph) {
  return graph->holds[OP_CARRIED] || graph->holds[OP_PARAMETER];
}
static inline int constant_operand(const Graph *graph, const Node *node, int index) {
  return (int)node_at(graph, node->operands[index])->value;
}
// Of a carried value, a loop, a parameter or a call.
int region_of(const Graph *graph, const Node *node);

// These two can have any value until optimise/links.c has looked at them.
NodeId new_carried(Graph *graph, int region, NodeId first);
NodeId new_parameter(Graph *graph, int region, Scalar scalar);
void set_next(Graph *graph, NodeId carried, NodeId next);
// `before` is 0 for the first.
NodeId add_argument(Graph *graph, NodeId before, NodeId parameter, NodeId value);
NodeId new_call(Graph *graph, int region, NodeId last_argument);

// Gives its number. The nodes are constants of one type.
int new_table(Graph *graph, const char *name, const NodeId *values, int length);
NodeId read_table(Graph *graph, int table, NodeId index);

// The region of each node, given those of its operands.
int *find_scopes(const Graph *graph, Arena *arena);

// Adds to the marked nodes all on which their values depend.
void mark_sources(const Graph *graph, uint8_t *marks);

// For analyses that put bits on nodes in one walk of the graph. These move the bits across the
// links, and give whether the walk must be repeated. `round` counts from 0: after many, every link
// gets every bit, so that the time stays linear.
bool spread_forward(const Graph *graph, uint8_t *marks, int to_parameters, int round);
// With `needs_marked_call`, a parameter's bits go only to the arguments that have some themselves.
bool spread_backward(const Graph *graph, uint8_t *marks, bool needs_marked_call, int round);
