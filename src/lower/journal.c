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
  NodeId path = path_from(lowerer, frame);
  journal->exited = journal->exited ? apply2(graph, OP_OR, journal->exited, path) : path;
  lowerer->is_dead = true;
}

void close_frame(Lowerer *lowerer) { close_journal(lowerer, LAST(lowerer->journals).exited); }

bool is_conditional(const Lowerer *lowerer, int first_journal) {
  for (int i = lowerer->journals.count - 1; i >= first_journal; i--)
    if (lowerer->journals.items[i].condition || lowerer->journals.items[i].exited) return true;
  return false;
}
