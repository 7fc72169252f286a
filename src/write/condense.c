#include "write/condense.h"

// Folding an expression into a later statement keeps alive every variable that it reads. Past
// this many other variables it is not worth it: the GPU would run out of registers.
enum { LONGEST_WAIT = 64 };

typedef struct {
  int begun;            // how many shared values there were at its first operation
  uint8_t depth;        // of nested operations, if it is folded into its user
  uint32_t inputs_read; // the inputs that it would read there: see bit_for
} Placement;

typedef struct {
  const Writer *writer;
  const Graph *graph;
  Placement *placements;
  bool *has_variable;
  int shared_values;
} Condenser;

// Those that are not built in share one.
static unsigned bit_for(int input) {
  static_assert(INPUT_FIRST_DECLARED < 32, "each has a bit in Placement");
  return 1U << (is_builtin_input(input) ? input : INPUT_FIRST_DECLARED);
}

static void give_variable(Condenser *condenser, NodeId id) {
  condenser->placements[id] = (Placement){0};
  condenser->has_variable[id] = true;
}

static int region_around(const Condenser *condenser, NodeId id) {
  return condenser->writer->schedule.blocks[id]->region;
}

// Folded into a statement of that region, it would be worked out at every turn.
static void keep_outside(Condenser *condenser, NodeId id, int region) {
  if (condenser->placements[id].depth && region_around(condenser, id) != region)
    give_variable(condenser, id);
}

static void place_expression(Condenser *condenser, NodeId id) {
  const Writer *writer = condenser->writer;
  const Node *node = node_at(condenser->graph, id);
  Placement *placement = &condenser->placements[id];
  placement->begun = condenser->shared_values;
  if (node->op == OP_INPUT) placement->inputs_read = bit_for(node->input.index);
  bool is_plain =
      node->op == OP_VECTOR && is_plain_vector(&writer->printer, node->operands, node->arity);
  for (int i = 0; i < node->arity; i++) {
    const Placement *operand = &condenser->placements[node->operands[i]];
    bool waits_long =
        operand->depth > 1 && condenser->shared_values - operand->begun > LONGEST_WAIT;
    bool is_repeated = operand->depth && repeats_index(&writer->printer, node);
    if (operand->depth >= writer->body->depth || waits_long || is_repeated)
      give_variable(condenser, node->operands[i]);
    keep_outside(condenser, node->operands[i], region_around(condenser, id));
    if (operand->depth && operand->begun < placement->begun) placement->begun = operand->begun;
    if (operand->depth >= placement->depth && !is_plain) placement->depth = operand->depth + 1;
    placement->inputs_read |= operand->inputs_read;
  }
  bool is_input = node->op == OP_INPUT || node->op == OP_LOOKUP;
  if (is_input && writer->body->copies_inputs && is_numeric(type_of_node(node)))
    give_variable(condenser, id);
  if (writer->schedule.uses[id] > 1 && placement->depth) {
    give_variable(condenser, id);
    condenser->shared_values++;
  }
}

static void place_loop(Condenser *condenser, const Construct *loop) {
  int region = loop->blocks[0]->region;
  keep_outside(condenser, node_at(condenser->graph, loop->at)->operands[0], region);
  for (int i = 0; i < loop->members.count; i++) {
    const Node *carried = node_at(condenser->graph, loop->members.items[i]);
    keep_outside(condenser, carried->operands[0], region_around(condenser, loop->at));
    keep_outside(condenser, carried->link, region);
  }
}

static void place_branch(Condenser *condenser, NodeId id) {
  const Node *node = node_at(condenser->graph, id);
  for (int i = 0; i < node->arity; i++)
    keep_outside(condenser, node->operands[i], region_around(condenser, id));
}

// Calls that begin with the same arguments share the nodes that list those.
static void place_call(Condenser *condenser, NodeId id) {
  const Graph *graph = condenser->graph;
  bool is_shared = false;
  NodeId argument = node_at(graph, id)->operands[0];
  for (; node_at(graph, argument)->op == OP_ARGUMENT;
       argument = node_at(graph, argument)->operands[0]) {
    NodeId value = node_at(graph, argument)->operands[2];
    is_shared |= condenser->writer->schedule.uses[argument] > 1;
    if (is_shared && condenser->placements[value].depth) give_variable(condenser, value);
    keep_outside(condenser, value, region_around(condenser, id));
  }
}

// It can have no variable, so a texture is read anew for each channel.
static void place_flat_vector(Condenser *condenser, NodeId id) {
  const Node *node = node_at(condenser->graph, id);
  for (int i = 0; i < node->arity; i++) {
    const Placement *operand = &condenser->placements[node->operands[i]];
    if (operand->depth) give_variable(condenser, node->operands[i]);
    condenser->placements[id].inputs_read |= operand->inputs_read;
  }
}

static void place_node(Condenser *condenser, NodeId id) {
  const Construct *construct = condenser->writer->schedule.constructs[id];
  Op op = node_at(condenser->graph, id)->op;
  if (op == OP_LOOP)
    place_loop(condenser, construct);
  else if (construct)
    place_branch(condenser, id);
  else if (op == OP_CALL)
    place_call(condenser, id);
  else if (node_at(condenser->graph, id)->width > 1 &&
           condenser->writer->body->language->syntax->is_flat)
    place_flat_vector(condenser, id);
  else if (!has_trait(op, STRUCTURE))
    place_expression(condenser, id);
}

// An output must not read an input that an earlier one has overwritten.
static void place_outputs(Condenser *condenser) {
  const Body *body = condenser->writer->body;
  unsigned overwritten = 0;
  for (int i = 0; i < body->outputs.count; i++) {
    const Output *output = &body->outputs.items[i];
    for (int j = 0; j < output->type->size; j++) {
      // There, each part is a statement of its own.
      // A flat language writes one component at a time, and only those that change.
      bool is_in_parts = output->input >= 0 && body->language->syntax->is_flat;
      if (is_in_parts && j) overwritten |= bit_for(output->input);
      if (is_in_parts && is_unchanged(condenser->graph, *output, j)) continue;
      const Placement *part = &condenser->placements[output->parts[j]];
      if ((part->inputs_read & overwritten) || part->depth + (output->type->size > 1) > body->depth)
        give_variable(condenser, output->parts[j]);
    }
    if (output->input >= 0) overwritten |= bit_for(output->input);
  }
}

const bool *condense(const Writer *writer) {
  const Graph *graph = writer->body->graph;
  Condenser condenser = {writer, graph, NEW_ARRAY(writer->arena, Placement, graph->nodes.count),
                         NEW_ARRAY(writer->arena, bool, graph->nodes.count)};
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (writer->schedule.blocks[id]) place_node(&condenser, id);
  place_outputs(&condenser);
  return condenser.has_variable;
}
