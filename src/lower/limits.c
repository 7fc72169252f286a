// Lowering's memory and time, and the limits on them.
#include "lower/lowerer.h"

// A loop with no bound meets one of the limits, and is then the thing to speak of.
static _Noreturn void pass_limit(Lowerer *lowerer, Location location, int limit, const char *unit) {
  Context *context = lowerer->context;
  const Statement *loop = lowerer->frames.open_ended_loop;
  if (!loop)
    fatal(context, location,
          "with its calls inlined and its loops unrolled, the warp passes the limit of %d %s",
          limit, unit);
  if (lowerer->frames.is_ended_at_run_time) {
    error(context, loop->location,
          "this loop's end is known only at run time, but loops are unrolled, so each needs a "
          "bound known at compile time");
    note(context, NOWHERE, "unrolling stopped at the limit of %d %s", limit, unit);
  } else {
    error(context, loop->location, "this loop does not end within the limit of %d %s", limit, unit);
  }
  note(context, NOWHERE, "give it a constant bound, and leave early with 'break':");
  note_code(context, "for (int i = 0; i < 16; i++) { if (i >= count) break; ... }");
  stop(context);
}

void spend(Lowerer *lowerer, int steps) {
  lowerer->work += steps;
  if (lowerer->work > LIMIT_WORK) pass_limit(lowerer, lowerer->at, LIMIT_WORK, "steps");
  if (lowerer->graph->nodes.count > LIMIT_VALUES)
    pass_limit(lowerer, lowerer->at, LIMIT_VALUES, "values");
}

void enter_nested(Lowerer *lowerer) {
  spend(lowerer, 1);
  if (++lowerer->nesting > LIMIT_CALL_NESTING)
    fatal(lowerer->context, lowerer->at,
          "with calls inlined, this is nested more than %d deep, which is the limit",
          LIMIT_CALL_NESTING);
}

void check_loop_length(Lowerer *lowerer, const Statement *loop, int iterations) {
  if (iterations <= LIMIT_LOOP_ITERATIONS) return;
  Frames *frames = &lowerer->frames;
  frames->is_ended_at_run_time = lowerer->journals.items[frames->on_break].exited != 0;
  frames->open_ended_loop = frames->is_in_library ? NULL : loop;
  pass_limit(lowerer, lowerer->at, LIMIT_LOOP_ITERATIONS, "iterations");
}

static void check_room(Lowerer *lowerer, int count) {
  spend(lowerer, count);
  if (lowerer->scratch_used + lowerer->stored_scalars + count > LIMIT_LIVE_SCALARS)
    pass_limit(lowerer, lowerer->at, LIMIT_LIVE_SCALARS, "numbers in variables");
}

NodeId *new_parts(Lowerer *lowerer, int count) {
  check_room(lowerer, count);
  lowerer->scratch_used += count;
  return lowerer->scratch + lowerer->scratch_used - count;
}

Storage *new_storage(Lowerer *lowerer, const char *name, const Type *type) {
  check_room(lowerer, type->size);
  lowerer->stored_scalars += type->size;
  Storage *storage = NEW(lowerer->context->arena, Storage); // the graph keeps its labels
  storage->values = NEW_ARRAY(lowerer->arena, NodeId, type->size);
  storage->depths = NEW_ARRAY(lowerer->arena, uint16_t, type->size);
  for (int i = 0; i < COUNT_OF(storage->labels); i++)
    storage->labels[i] = (Label){.name = name, .suffix = is_vector(type) ? "xyzw"[i] : 0};
  return storage;
}
