// What becomes of `offset` in a warp that also works `position` out from it.
//
// The vertex ends at `position + offset`. So a built-in `offset` that is added to `position` moves
// it twice, and one that the warp declares and puts to such use is only a variable. To tell, the
// warp is lowered once more as a probe, in which each value stored in `offset` has a tracer added:
// an input that nothing else reads. The graph then shows where each one went.
#include "lower/lowerer.h"

enum { TRACER = INPUT_TANGENT }; // which no warp can name

// How a value depends on the tracers of one axis, and on the vertex's own coordinate on that axis.
enum {
  FOLLOWS = 1,
  ADDS = 2,
  SUBTRACTS = 4,
  LINEAR = ADDS | SUBTRACTS,
  FOLLOWS_VERTEX = 8, // other than through the offset, or through the next
  FOLLOWS_MOVED = 16  // the sum of the two
};

NodeId trace_store(Lowerer *lowerer, const Variable *variable, int axis, NodeId value) {
  Graph *graph = lowerer->graph;
  const Checked *checked = lowerer->checked;
  if (!lowerer->is_probe) return value;
  if (variable == checked->position && lowerer->moves.count < LIMIT_VALUES)
    PUSH(lowerer->arena, lowerer->moves, (Move){lowerer->at, value});
  if (variable != checked->offset) return value;
  if (!checked->declares_offset && has_value(graph, value, 0)) return value;
  NodeId tracer = input(graph, TRACER, 3 * lowerer->tracer_count++ + axis, SCALAR_FLOAT);
  return add(graph, value, tracer);
}

static bool is_tracer(const Node *node) {
  return node->op == OP_INPUT && node->input.index == TRACER;
}

static const NodeId *values_of(Lowerer *lowerer, const Variable *variable) {
  return place_of_variable(lowerer, variable).values;
}

// The nodes on which the roots depend.
static uint8_t *sources_of(Lowerer *lowerer, const NodeId *roots, int count) {
  const Graph *graph = lowerer->graph;
  uint8_t *marks = NEW_ARRAY(lowerer->arena, uint8_t, graph->nodes.count);
  for (int i = 0; i < count; i++) marks[roots[i]] = true;
  mark_sources(graph, marks);
  return marks;
}

static bool flows_into(Lowerer *lowerer, const Variable *variable) {
  const uint8_t *marks = sources_of(lowerer, values_of(lowerer, variable), 3);
  for (NodeId id = 1; id < lowerer->graph->nodes.count; id++)
    if (marks[id] && is_tracer(node_at(lowerer->graph, id))) return true;
  return false;
}

static int negated(int marks) {
  return (marks & ADDS ? SUBTRACTS : 0) | (marks & SUBTRACTS ? ADDS : 0);
}

// As in `position *= 1 + offset.y`, where the offset is part of a factor.
static bool is_one_plus(const Graph *graph, const Node *node) {
  if (node->op != OP_ADD && node->op != OP_SUBTRACT) return false;
  for (int i = 0; i < 2; i++)
    if (has_value(graph, node->operands[i], 1))
      return !is_tracer(node_at(graph, node->operands[!i]));
  return false;
}

// How `a` times or over `b` follows through `a`.
static int scaled(const Graph *graph, const uint8_t *marks, NodeId a, NodeId b) {
  Interval factor = node_at(graph, b)->interval;
  if (marks[b] & FOLLOWS) return 0;
  if ((marks[b] & FOLLOWS_VERTEX) && is_one_plus(graph, node_at(graph, a))) return 0;
  return (factor.high > 0 ? marks[a] & LINEAR : 0) | (factor.low < 0 ? negated(marks[a]) : 0);
}

// Of the operands `first` to `last`.
static int joined(const Node *node, const uint8_t *marks, int first, int last) {
  int all = 0;
  for (int i = first; i <= last; i++) all |= marks[node->operands[i]];
  return all;
}

static int linear_part(const Graph *graph, const Node *node, const uint8_t *marks) {
  NodeId a = node->operands[0];
  NodeId b = node->operands[1];
  switch (node->op) {
  case OP_NEGATE: return negated(marks[a]);
  case OP_SUBTRACT: return marks[a] | negated(marks[b]);
  case OP_MULTIPLY: return scaled(graph, marks, a, b) | scaled(graph, marks, b, a);
  case OP_DIVIDE: return scaled(graph, marks, a, b);
  case OP_DOT: return scaled(graph, marks, a, b) | scaled(graph, marks, b, a);
  case OP_DETACH:
  case OP_WITH_SLOPE:
  case OP_CLAMP:
  case OP_CARRIED: return marks[a];
  case OP_EXIT: return marks[b];
  case OP_ADD:
  case OP_MIN:
  case OP_MAX:
  case OP_MIX: return joined(node, marks, 0, 1);
  case OP_SELECT: return joined(node, marks, 1, 2);
  case OP_VECTOR: return joined(node, marks, 0, node->arity - 1);
  default: return 0;
  }
}

static int follow(const Graph *graph, const Node *node, const uint8_t *marks) {
  int linear = linear_part(graph, node, marks) & LINEAR;
  int all = linear | (joined(node, marks, 0, node->arity - 1) & ~LINEAR);
  if (node->op != OP_ADD && node->op != OP_SUBTRACT) return all;
  for (int i = 0; i < 2; i++)
    if (is_tracer(node_at(graph, node->operands[i]))) return all & ~FOLLOWS_VERTEX;
  bool is_move = (all & ADDS) && (all & FOLLOWS_VERTEX);
  return is_move ? (all & ~FOLLOWS_VERTEX) | FOLLOWS_MOVED : all;
}

// For the tracers that are still in the offset at the end.
static uint8_t *follow_tracers(Lowerer *lowerer, NodeId offset, int axis) {
  const Graph *graph = lowerer->graph;
  const uint8_t *is_left = sources_of(lowerer, &offset, 1);
  uint8_t *marks = NEW_ARRAY(lowerer->arena, uint8_t, graph->nodes.count);
  int round = 0;
  do {
    for (NodeId id = 1; id < graph->nodes.count; id++) {
      const Node *node = node_at(graph, id);
      if (node->op != OP_INPUT)
        marks[id] |= follow(graph, node, marks);
      else if (is_tracer(node) && is_left[id] && node->input.offset % 3 == axis)
        marks[id] = FOLLOWS | ADDS;
      else if (node->input.index == INPUT_POSITION && node->input.offset == axis)
        marks[id] = FOLLOWS_VERTEX;
    }
  } while (spread_forward(graph, marks, 0, round++));
  return marks;
}

// As in `position += offset`, and in `position = normalize(position + offset)`.
static bool has_taken_offset(int marks) {
  return (marks & ADDS) || (marks & (FOLLOWS_MOVED | FOLLOWS_VERTEX)) == FOLLOWS_MOVED;
}

// The first statement that gave the position the offset; or nowhere, if it is not added twice.
static Location find_double_move(Lowerer *lowerer, int axis) {
  NodeId offset = values_of(lowerer, lowerer->checked->offset)[axis];
  NodeId position = values_of(lowerer, lowerer->checked->position)[axis];
  const uint8_t *marks = follow_tracers(lowerer, offset, axis);
  if (!(marks[offset] & ADDS) || !has_taken_offset(marks[position])) return NOWHERE;
  for (int i = 0; i < lowerer->moves.count; i++)
    if (marks[lowerer->moves.items[i].value] & FOLLOWS) return lowerer->moves.items[i].location;
  return lowerer->at;
}

OffsetUse read_probe(Lowerer *lowerer) {
  const Checked *checked = lowerer->checked;
  OffsetUse use = {0};
  if (checked->declares_offset) {
    use.is_variable = flows_into(lowerer, checked->position);
    if (checked->last_value) use.is_variable |= flows_into(lowerer, checked->last_value);
    return use;
  }
  for (int axis = 0; axis < 3 && !use.added_at.offset; axis++)
    use.added_at = find_double_move(lowerer, axis);
  return use;
}

void refuse_double_move(Context *context, Location location) {
  error(context, location,
        "the vertex moves by 'offset' twice: here, and at the end of the warp, which adds it to "
        "'position'");
  note(context, NOWHERE,
       "to move once, do not add it here; or make it a variable of your own, with 'vec3 offset = "
       "...;'");
}
