// Control flow at run time. Both arms of a branch run, and the variables that they changed are
// merged by a choice. A jump puts the variables aside until its frame ends, and the code after it
// runs on as if the jump were not taken; so a loop's counter stays constant after `if (c) break`.
#include "lower/lowerer.h"

static void record(Lowerer *lowerer, Journal *journal, Change change) {
  int room = journal->changes.capacity;
  PUSH(lowerer->arena, journal->changes, change);
  lowerer->room_for_changes += journal->changes.capacity - room;
  if (lowerer->room_for_changes > LIMIT_CHANGES)
    fatal(lowerer->context, lowerer->at,
          "the branches and loops around this pass the limit of %d changes to variables",
          LIMIT_CHANGES);
}

void write_value(Lowerer *lowerer, Storage *storage, int index, NodeId value) {
  NodeId *slot = &storage->values[index];
  uint16_t *depth = &storage->depths[index];
  if (*slot == value) return;
  if (*depth < lowerer->journals.count) spend(lowerer, lowerer->journals.count - *depth);
  for (; *depth < lowerer->journals.count; ++*depth)
    record(lowerer, &lowerer->journals.items[*depth], (Change){slot, depth, *slot, *slot});
  *slot = value;
}

// A closed journal's memory is used again.
static void open_journal(Lowerer *lowerer, NodeId condition) {
  if (lowerer->journals.count == lowerer->journals_made) {
    PUSH(lowerer->arena, lowerer->journals, (Journal){0});
    lowerer->journals_made++;
  } else {
    lowerer->journals.count++;
  }
  Journal *journal = &LAST(lowerer->journals);
  *journal = (Journal){.changes = journal->changes, .condition = condition};
  journal->changes.count = 0;
}

// Where `condition` holds, the pending values take the place of the present ones.
static void close_journal(Lowerer *lowerer, NodeId condition) {
  const Journal *journal = &lowerer->journals.items[--lowerer->journals.count];
  spend(lowerer, journal->changes.count);
  for (int i = 0; i < journal->changes.count; i++) {
    Change change = journal->changes.items[i];
    *change.depth = (uint16_t)lowerer->journals.count;
    if (!condition) continue;
    NodeId merged = lowerer->is_dead
                        ? change.pending
                        : choose(lowerer->graph, condition, change.pending, *change.value);
    graph_label(lowerer->graph, merged, node_at(lowerer->graph, change.pending)->label);
    *change.value = merged;
  }
  if (condition) lowerer->is_dead = false;
}

void open_branch(Lowerer *lowerer, NodeId condition) { open_journal(lowerer, condition); }

void switch_arms(Lowerer *lowerer) {
  Journal *branch = &LAST(lowerer->journals);
  for (int i = 0; i < branch->changes.count; i++) {
    Change *change = &branch->changes.items[i];
    change->pending = *change->value;
    *change->value = change->original;
  }
  branch->condition = apply1(lowerer->graph, OP_NOT, branch->condition);
  branch->was_dead = lowerer->is_dead;
  lowerer->is_dead = false;
}

void close_branch(Lowerer *lowerer) {
  const Journal *branch = &LAST(lowerer->journals);
  close_journal(lowerer, branch->was_dead ? 0 : apply1(lowerer->graph, OP_NOT, branch->condition));
}

int open_frame(Lowerer *lowerer) {
  open_journal(lowerer, 0);
  return lowerer->journals.count - 1;
}

// Earlier jumps out of this frame or one around it need no mention: they take precedence.
static NodeId path_from(Lowerer *lowerer, int frame) {
  Graph *graph = lowerer->graph;
  NodeId path = boolean(graph, true);
  for (int i = frame + 1; i < lowerer->journals.count; i++) {
    const Journal *journal = &lowerer->journals.items[i];
    if (journal->condition) path = apply2(graph, OP_AND, path, journal->condition);
    if (journal->exited) path = apply2(graph, OP_AND, path, apply1(graph, OP_NOT, journal->exited));
  }
  return path;
}

NodeId path_in_region(Lowerer *lowerer, bool is_for_call) {
  Graph *graph = lowerer->graph;
  int first = lowerer->frames.region_journal;
  NodeId path = apply2(graph, OP_AND, lowerer->frames.is_reached, path_from(lowerer, first - 1));
  for (int i = first; is_for_call && i < lowerer->journals.count; i++) {
    NodeId goes_on = lowerer->journals.items[i].goes_on;
    if (goes_on) path = apply2(graph, OP_AND, path, goes_on);
  }
  return path;
}

void take_early_exits(Lowerer *lowerer) {
  enum { CHEAP = 24 };
  LAST(lowerer->journals).early_until = lowerer->graph->nodes.count + CHEAP;
  LAST(lowerer->journals).early_regions = lowerer->graph->structure->regions.count;
}

// The first is the loop's own test, which is worked out first in any case.
static bool is_early(const Lowerer *lowerer, const Journal *frame) {
  if (!frame->early_until || frame->changes.count || frame->exited) return false;
  return !frame->goes_on || (lowerer->graph->nodes.count < frame->early_until &&
                             lowerer->graph->structure->regions.count == frame->early_regions);
}

// `i < n` reads better than `!(n <= i)`, and only NaN would tell them apart.
static NodeId opposite(Graph *graph, NodeId condition) {
  const Node *node = node_at(graph, condition);
  bool is_order = node->op == OP_LESS || node->op == OP_LESS_EQUAL;
  if (!is_order || node_at(graph, node->operands[0])->scalar == SCALAR_FLOAT)
    return apply1(graph, OP_NOT, condition);
  return apply2(graph, node->op == OP_LESS ? OP_LESS_EQUAL : OP_LESS, node->operands[1],
                node->operands[0]);
}

static void note_exit(Lowerer *lowerer, Journal *frame, NodeId path) {
  Graph *graph = lowerer->graph;
  if (!is_early(lowerer, frame)) {
    frame->exited = frame->exited ? apply2(graph, OP_OR, frame->exited, path) : path;
    return;
  }
  NodeId stays = opposite(graph, path);
  frame->goes_on = frame->goes_on ? apply2(graph, OP_AND, frame->goes_on, stays) : stays;
}

void jump_out_of(Lowerer *lowerer, int frame) {
  Graph *graph = lowerer->graph;
  Journal *journal = &lowerer->journals.items[frame];
  spend(lowerer, journal->changes.count + lowerer->journals.count - frame);
  for (int i = 0; i < journal->changes.count; i++) {
    Change *change = &journal->changes.items[i];
    change->pending = journal->exited
                          ? choose(graph, journal->exited, change->pending, *change->value)
                          : *change->value;
    graph_label(graph, change->pending, node_at(graph, *change->value)->label);
  }
  note_exit(lowerer, journal, path_from(lowerer, frame));
  lowerer->is_dead = true;
}

void close_frame(Lowerer *lowerer) { close_journal(lowerer, LAST(lowerer->journals).exited); }

bool has_surely_left(const Lowerer *lowerer, int frame) {
  NodeId exited = lowerer->journals.items[frame].exited;
  return exited && has_value(lowerer->graph, exited, 1);
}

void undo_frame(Lowerer *lowerer) {
  const Journal *frame = &LAST(lowerer->journals);
  for (int i = 0; i < frame->changes.count; i++)
    *frame->changes.items[i].value = frame->changes.items[i].original;
  close_journal(lowerer, 0);
  lowerer->is_dead = false;
}

bool is_conditional(const Lowerer *lowerer, int first_journal) {
  for (int i = lowerer->journals.count - 1; i >= first_journal; i--)
    if (lowerer->journals.items[i].condition || lowerer->journals.items[i].exited ||
        lowerer->journals.items[i].goes_on)
      return true;
  return false;
}
