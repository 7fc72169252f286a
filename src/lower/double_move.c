// The vertex ends at `position + offset`, so a warp that adds `offset` to `position` moves twice.
#include <string.h>

#include "lower/lowerer.h"

// These only bound the search for a warning.
enum { MOST_MOVES = 1000, MOST_VISITS = 1000 };

typedef struct {
  const Graph *graph;
  NodeId term;
  bool may_be_scaled;
  int visits;
} Search;

static bool is_term_of(Search *search, NodeId sum, bool is_negated) {
  if (sum == search->term) return !is_negated;
  if (sum < search->term || ++search->visits > MOST_VISITS) return false;
  const Node *node = node_at(search->graph, sum);
  const NodeId *operands = node->operands;
  if (node->op == OP_MULTIPLY && !search->may_be_scaled) return false;
  switch (node->op) {
  case OP_NEGATE: return is_term_of(search, operands[0], !is_negated);
  case OP_DIVIDE: return is_term_of(search, operands[0], is_negated);
  case OP_ADD:
  case OP_SUBTRACT:
  case OP_MULTIPLY:
    return is_term_of(search, operands[0], is_negated) ||
           is_term_of(search, operands[1], is_negated != (node->op == OP_SUBTRACT));
  case OP_SELECT:
    return is_term_of(search, operands[1], is_negated) ||
           is_term_of(search, operands[2], is_negated);
  default: return false;
  }
}

// Whether the term, or a multiple of it, is added into the sum.
static bool holds(const Graph *graph, NodeId sum, NodeId term) {
  const Node *node = node_at(graph, term);
  if (node->op == OP_CONSTANT && node->value == 0) return false;
  // A sum absorbs the minus sign of its term.
  bool is_negated = node->op == OP_NEGATE;
  // A factor that equals a constant or an input is likely to do so by chance.
  bool is_computed = node->op != OP_CONSTANT && node->op != OP_INPUT;
  Search search = {graph, is_negated ? node->operands[0] : term, is_computed};
  return is_term_of(&search, sum, is_negated);
}

static Move move_so_far(Lowerer *lowerer, Location location) {
  const Checked *checked = lowerer->checked;
  Move move = {location};
  memcpy(move.position, place_of_variable(lowerer, checked->position).values, sizeof move.position);
  memcpy(move.offset, place_of_variable(lowerer, checked->offset).values, sizeof move.offset);
  return move;
}

void note_move(Lowerer *lowerer, Location location) {
  if (!lowerer->checked->offset->is_read) return;
  if (lowerer->moves.count == MOST_MOVES) lowerer->moves.count--;
  Move move = move_so_far(lowerer, location);
  PUSH(lowerer->arena, lowerer->moves, move);
}

// Where a part of the offset of one move got into the position.
static Location find_addition(const Lowerer *lowerer, int first, int axis) {
  const Move *moves = lowerer->moves.items;
  for (int i = first; i < lowerer->moves.count; i++)
    if (holds(lowerer->graph, moves[i].position[axis], moves[first].offset[axis]))
      return moves[i].location;
  return moves[first].location;
}

void warn_of_double_move(Lowerer *lowerer) {
  const Graph *graph = lowerer->graph;
  Move end = move_so_far(lowerer, NOWHERE);
  for (int i = 0; i < lowerer->moves.count; i++) {
    for (int axis = 0; axis < 3; axis++) {
      NodeId term = lowerer->moves.items[i].offset[axis];
      if (!holds(graph, end.position[axis], term) || !holds(graph, end.offset[axis], term))
        continue;
      warning(lowerer->context, find_addition(lowerer, i, axis),
              "the vertex moves by 'offset' twice: here, and at the end of the warp, which adds "
              "it to 'position'");
      note(lowerer->context, NOWHERE,
           "to move once, do not add it here, or give your variable another name");
      return;
    }
  }
}
