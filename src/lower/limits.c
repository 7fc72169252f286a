// Lowering's memory and time, and the limits on them.
#include "lower/lowerer.h"

// A warp that flattens within these keeps nothing, since that gives the best code.
enum { SMALL_VALUES = 1200, SMALL_WORK = 200000, SMALL_LOOP = 500, SMALL_LOOP_WITH_EXIT = 150 };

static _Noreturn void give_up(Lowerer *lowerer, Overrun overrun) {
  lowerer->overrun = overrun;
  longjmp(lowerer->give_up, 1);
}

// A loop with no bound meets one of the limits, and is then the thing to speak of.
static _Noreturn void pass_limit(Lowerer *lowerer, int limit, const char *unit) {
  const Frames *frames = &lowerer->frames;
  give_up(lowerer, (Overrun){lowerer->at, limit, unit, frames->open_ended_loop,
                             frames->is_ended_at_run_time});
}

void refuse_long_loop(Lowerer *lowerer, const Statement *loop, bool is_ended_at_run_time) {
  if (lowerer->frames.is_in_library) loop = NULL;
  give_up(lowerer,
          (Overrun){lowerer->at, LIMIT_LOOP_ITERATIONS, "iterations", loop, is_ended_at_run_time});
}

void refuse_stuck_loop(Lowerer *lowerer, const Statement *loop) {
  give_up(lowerer, (Overrun){.loop = loop});
}

void refuse_work(Lowerer *lowerer, Location location) {
  give_up(lowerer,
          (Overrun){lowerer->frames.is_in_library ? lowerer->at : location, LIMIT_WORK, "steps"});
}

static const char *why_unrolled(Arena *arena, LowerOptions options) {
  if (options.keeping == KEEP_NOTHING) return "--flatten unrolls every loop";
  if (options.needs_loop_bounds)
    return format(arena, "WebGL 1 (--std %s) has only loops with a constant bound",
                  options.language);
  return "a loop that picks a sampler from an array, or is part of a --set, has to be unrolled";
}

void report_overrun(Context *context, Overrun overrun, LowerOptions options) {
  if (!overrun.unit)
    fatal(context, overrun.loop->location,
          "once this loop has begun it never ends: nothing that it changes bears on its condition");
  if (!overrun.loop)
    fatal(context, overrun.location,
          "with its calls inlined and its loops unrolled, the warp passes the limit of %d %s",
          overrun.limit, overrun.unit);
  if (overrun.is_ended_at_run_time) {
    error(context, overrun.loop->location, "this loop's end is known only at run time, but %s",
          why_unrolled(context->arena, options));
    note(context, NOWHERE, "unrolling stopped at the limit of %d %s", overrun.limit, overrun.unit);
  } else {
    error(context, overrun.loop->location, "this loop does not end within the limit of %d %s",
          overrun.limit, overrun.unit);
  }
  note(context, NOWHERE, "give it a constant bound, and leave early with 'break':");
  note_code(context, "for (int i = 0; i < 16; i++) { if (i >= count) break; ... }");
  stop(context);
}

void spend(Lowerer *lowerer, int steps) {
  bool is_small = lowerer->is_for_small_warp;
  lowerer->work += steps;
  if (lowerer->work > (is_small ? SMALL_WORK : LIMIT_WORK))
    pass_limit(lowerer, LIMIT_WORK, "steps");
  if (lowerer->graph->nodes.count > (is_small ? SMALL_VALUES : LIMIT_VALUES))
    pass_limit(lowerer, LIMIT_VALUES, "values");
}

void enter_nested(Lowerer *lowerer) {
  spend(lowerer, 1);
  if (++lowerer->nesting > LIMIT_CALL_NESTING)
    fatal(lowerer->context, lowerer->at,
          "with calls inlined, this is nested more than %d deep, which is the limit",
          LIMIT_CALL_NESTING);
}

void check_loop_length(Lowerer *lowerer, const Statement *loop, int iterations, NodeId first) {
  bool has_exit = lowerer->journals.items[lowerer->frames.on_break].exited != 0;
  int made = lowerer->graph->nodes.count - first;
  bool is_large =
      has_exit ? made > SMALL_LOOP_WITH_EXIT : iterations > FEW_TURNS && made > SMALL_LOOP;
  if (iterations > LIMIT_LOOP_ITERATIONS || (is_large && lowerer->is_for_small_warp))
    refuse_long_loop(lowerer, loop, has_exit);
}

static void check_room(Lowerer *lowerer, int count) {
  spend(lowerer, count);
  if (lowerer->scratch_used + lowerer->stored_scalars + count > LIMIT_LIVE_SCALARS)
    pass_limit(lowerer, LIMIT_LIVE_SCALARS, "numbers in variables");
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
