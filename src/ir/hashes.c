#include "ir/hashes.h"

#include <math.h>

#include "ir/structure.h"

// A GPU's sine may be off by 2^-11, so from this factor on the result is off by a tenth of a turn.
enum { LEAST_GAIN = 200 };

static bool is_wave(Op op) { return op == OP_SIN || op == OP_COS || op == OP_TAN; }

// A factor that is known only at run time counts as 1.
static double size_of(const Graph *graph, NodeId id) {
  return is_constant(graph, id) ? fabs(node_at(graph, id)->value) : 1;
}

static double gain_of_product(const Graph *graph, const double *gains, NodeId a, NodeId b) {
  return fmax(gains[a] * size_of(graph, b), gains[b] * size_of(graph, a));
}

// By how much the node multiplies an error in a sine.
static double gain_of(const Graph *graph, const Node *node, const double *gains) {
  const NodeId *operands = node->operands;
  if (is_wave(node->op)) return 1;
  if (node->op == OP_MULTIPLY) return gain_of_product(graph, gains, operands[0], operands[1]);
  if (node->op == OP_DIVIDE) return gains[operands[0]] / size_of(graph, operands[1]);
  if (node->scalar == SCALAR_BOOL) return 0;
  double gain = 0;
  for (int i = 0; node->op == OP_DOT && i < node_at(graph, operands[0])->arity; i++) {
    NodeId a = node_at(graph, operands[0])->operands[i];
    NodeId b = node_at(graph, operands[1])->operands[i];
    gain = fmax(gain, gain_of_product(graph, gains, a, b));
  }
  for (int i = 0; node->op != OP_DOT && i < node->arity; i++) gain = fmax(gain, gains[operands[i]]);
  return gain;
}

// The length after which the node repeats, along its first operand; or 0.
static double period_of(const Graph *graph, const Node *node) {
  if (is_wave(node->op)) return 2 * acos(-1);
  if (node->op == OP_FRACT) return 1;
  if (node->op == OP_MOD || node->op == OP_REMAINDER) return size_of(graph, node->operands[1]);
  if (node->op == OP_BIT_AND) return 1;
  if (node->op != OP_SUBTRACT) return 0;
  const Node *whole = node_at(graph, node->operands[1]);
  if (whole->op == OP_TO_FLOAT) whole = node_at(graph, whole->operands[0]);
  bool rounds = whole->op == OP_FLOOR || whole->op == OP_TRUNC || whole->op == OP_TO_INT;
  return rounds && whole->operands[0] == node->operands[0];
}

static uint8_t *mark_position(const Graph *graph, Arena *arena) {
  uint8_t *marks = NEW_ARRAY(arena, uint8_t, graph->nodes.count);
  for (int i = 0; i < 3 && i < graph->results.count; i++)
    marks[graph->results.items[RESULT_POSITION + i]] = true;
  mark_sources(graph, marks);
  return marks;
}

// Nowhere if there is none.
static Location find_sine_hash(const Graph *graph) {
  Arena *scratch = arena_create_child(graph->arena);
  const uint8_t *is_in_position = mark_position(graph, scratch);
  double *gains = NEW_ARRAY(scratch, double, graph->nodes.count);
  Location found = NOWHERE;
  for (NodeId id = 1; id < graph->nodes.count && !found.offset; id++) {
    const Node *node = node_at(graph, id);
    if (!is_in_position[id] || !node->arity) continue;
    gains[id] = gain_of(graph, node, gains);
    double period = period_of(graph, node);
    double gain = fmax(gains[node->operands[0]], node->op == OP_BIT_AND ? gains[id] : 0);
    if (period > 0 && gain >= LEAST_GAIN * period) found.offset = node->source;
  }
  arena_destroy(scratch);
  return found;
}

const char *lack_for_sine_hash(const Graph *graph) {
  Location location = find_sine_hash(graph);
  if (!location.offset) return NULL;
  Line line = line_at(&graph->context->sources, location);
  return format(graph->context->arena,
                "way to match the GPU's sine, which the hash at line %d of %s blows up; "
                "the library's noise() is the same on both",
                line.number, base_name(line.source));
}

void warn_of_sine_hash(const Graph *graph) {
  Location location = find_sine_hash(graph);
  if (!location.offset) return;
  warning(graph->context, location,
          "this hash rests on the last bits of a sine, so a GPU draws another surface from it");
  note(graph->context, NOWHERE, "the library's 'noise' is the same everywhere");
}
