// A loop that stays a loop. Whatever it assigns to becomes a carried value. A jump out of it sets a
// flag that ends it before the next turn, unless it comes so early that it can join the condition.
#include "lower/keep.h"

// In operations. Unrolling lets the optimiser see more, so it is the choice up to these sizes.
enum {
  LARGEST_WITH_EXIT = 100, // an unrolled loop does all its turns, even after a `break`
  LARGEST_PLAIN = 300,
  LARGEST_FOLDING = 4000, // where unrolling works out a good part of each turn
  LARGEST_NEEDED = 30000  // where it bears on the results
};

typedef struct {
  Storage *storage;
  int index;
} Slot;

typedef struct {
  Lowerer *lowerer;
  Trial trial;
  Turn turn;
  LIST(Slot) slots;  // of each carried value
  NodeId stopped;    // the flag
  Storage *returned; // whether a `return` has left it; null if it has none
} KeptLoop;

static void carry(KeptLoop *kept, Storage *storage, int size) {
  Lowerer *lowerer = kept->lowerer;
  for (int i = 0; i < size; i++) {
    if (node_at(lowerer->graph, storage->values[i])->scalar == SCALAR_SAMPLER) continue;
    NodeId carried = new_carried(lowerer->graph, kept->trial.region, storage->values[i]);
    label_part(lowerer, storage, i, carried);
    write_value(lowerer, storage, i, carried);
    PUSH(lowerer->arena, kept->turn.carried, carried);
    PUSH(lowerer->arena, kept->slots, (Slot){storage, i});
  }
}

static void carry_variables(KeptLoop *kept, const Effects *effects) {
  Lowerer *lowerer = kept->lowerer;
  for (int i = 0; i < effects->written.count; i++) {
    const Variable *variable = effects->written.items[i];
    carry(kept, lowerer->storages[variable->id], variable->type->size);
  }
  if (!kept->returned) return;
  carry(kept, kept->returned, 1);
  if (lowerer->frames.result) carry(kept, lowerer->frames.result, lowerer->frames.result_size);
}

static NodeId present_value(const KeptLoop *kept, int number) {
  Slot slot = kept->slots.items[number];
  return slot.storage->values[slot.index];
}

static void run_turn(KeptLoop *kept, const Statement *loop, NodeId is_reached) {
  Lowerer *lowerer = kept->lowerer;
  Graph *graph = lowerer->graph;
  Frames *frames = &lowerer->frames;
  frames->on_break = frames->kept_loop = open_frame(lowerer);
  frames->returned = kept->returned;
  take_early_exits(lowerer);
  frames->is_reached = apply2(graph, OP_AND, is_reached, apply1(graph, OP_NOT, kept->stopped));
  if (!loop->tests_last) test_loop(lowerer, loop);
  if (LAST(lowerer->journals).goes_on) frames->is_reached = boolean(graph, true);
  if (!lowerer->is_dead) run_iteration(lowerer, loop);
  if (loop->tests_last && !lowerer->is_dead) test_loop(lowerer, loop);
}

static void link_turns(KeptLoop *kept) {
  Lowerer *lowerer = kept->lowerer;
  Graph *graph = lowerer->graph;
  Turn *turn = &kept->turn;
  const Journal *frame = &LAST(lowerer->journals);
  turn->goes_on = frame->goes_on ? frame->goes_on : boolean(graph, true);
  turn->is_left = frame->exited ? frame->exited : boolean(graph, false);
  if (lowerer->is_dead) turn->is_left = boolean(graph, true);
  for (int i = 0; i < turn->carried.count; i++)
    PUSH(lowerer->arena, turn->onward, present_value(kept, i));
  close_frame(lowerer);
  for (int i = 0; i < turn->carried.count; i++)
    set_next(graph, turn->carried.items[i], present_value(kept, i));
  set_next(graph, kept->stopped, turn->is_left);
}

static bool pays(const Lowerer *lowerer, const Effects *effects, Forecast forecast) {
  double unrolled = forecast.bound * forecast.size;
  if ((forecast.must_fold || (effects->traits & HAS_PARTIAL)) && unrolled < LARGEST_NEEDED)
    return false;
  if (lowerer->options.keeping == KEEP_EVERYTHING) return forecast.bound > 0;
  // Each turn would go through a whole array to find one element.
  if (forecast.picks > 2 * forecast.size + LARGEST_WITH_EXIT) return false;
  if (!forecast.is_certain) return forecast.bound > 1 && unrolled > LARGEST_WITH_EXIT;
  double worthwhile = forecast.bound > FEW_TURNS ? 2 * forecast.size : forecast.size / 3;
  if (forecast.folded > worthwhile) return unrolled > LARGEST_FOLDING;
  return forecast.bound > 2 && unrolled > LARGEST_PLAIN;
}

static bool is_kept(KeptLoop *kept, const Statement *loop, const Effects *effects,
                    Forecast forecast) {
  Lowerer *lowerer = kept->lowerer;
  bool is_outermost = !kept->trial.frames.region;
  bool holds_unbounded = lowerer->unbounded_loops > kept->trial.unbounded_loops;
  if (forecast.bound < 0 && forecast.is_certain) refuse_long_loop(lowerer, loop, false);
  if (forecast.bound < 0 && forecast.is_stuck) refuse_stuck_loop(lowerer, loop);
  // Unrolling the loops around it may yet give it a bound.
  if (lowerer->options.needs_loop_bounds && (forecast.bound < 0 || holds_unbounded))
    return !is_outermost;
  if (forecast.bound < 0) return true;
  if (forecast.is_certain && forecast.bound * (forecast.size + forecast.folded) > LIMIT_WORK)
    refuse_work(lowerer, loop->location);
  return pays(lowerer, effects, forecast);
}

// Code after a jump runs on as if it were not taken, so a loop that might not end must be told when
// it is not reached.
static NodeId make_loop(KeptLoop *kept, Forecast forecast, NodeId is_reached) {
  Lowerer *lowerer = kept->lowerer;
  Graph *graph = lowerer->graph;
  int region = kept->trial.region;
  NodeId condition =
      apply2(graph, OP_AND, apply1(graph, OP_NOT, kept->stopped), kept->turn.goes_on);
  lowerer->unbounded_loops += forecast.bound < 0;
  if (lowerer->unbounded_loops > kept->trial.unbounded_loops)
    condition = apply2(graph, OP_AND, is_reached, condition);
  region_at(graph, region)->bound = forecast.bound < 0 ? 0 : forecast.bound;
  lowerer->flat_sizes.items[region] =
      (forecast.is_certain ? forecast.bound : 2) * (forecast.size + forecast.folded);
  return apply2(graph, OP_LOOP, condition, integer(graph, region));
}

static void take_exits(KeptLoop *kept, NodeId loop) {
  Lowerer *lowerer = kept->lowerer;
  for (int i = 0; i < kept->turn.carried.count; i++) {
    NodeId carried = kept->turn.carried.items[i];
    Slot slot = kept->slots.items[i];
    if (node_at(lowerer->graph, carried)->link == carried) continue;
    NodeId exit = apply2(lowerer->graph, OP_EXIT, loop, carried);
    label_part(lowerer, slot.storage, slot.index, exit);
    write_value(lowerer, slot.storage, slot.index, exit);
  }
  if (!kept->returned || has_value(lowerer->graph, kept->returned->values[0], 0)) return;
  open_branch(lowerer, kept->returned->values[0]);
  leave_function(lowerer);
  switch_arms(lowerer);
  close_branch(lowerer);
}

static Storage *new_flag(Lowerer *lowerer, const char *name) {
  const Type *type = type_vector(TYPE_BOOL, 1);
  Storage *flag = new_storage(lowerer, name, type);
  begin_storage(lowerer, flag, zero_value(lowerer, type));
  return flag;
}

bool keep_loop(Lowerer *lowerer, const Statement *loop, int *bound) {
  static Label stopped = {"stopped"};
  Graph *graph = lowerer->graph;
  if (!lowerer->frames.may_keep) return false;
  const Effects *effects = effects_of_loop(lowerer, loop);
  if (effects->traits & PICKS_SAMPLER) return false;
  for (int i = 0; i < effects->written.count; i++)
    place_of_variable(lowerer, effects->written.items[i]);

  KeptLoop kept = {lowerer};
  if (effects->traits & RETURNS) kept.returned = new_flag(lowerer, "returned");
  NodeId is_reached = path_in_region(lowerer, false);
  kept.trial = begin_trial(lowerer, NULL);
  kept.turn.trial = &kept.trial;
  carry_variables(&kept, effects);
  kept.stopped = new_carried(graph, kept.trial.region, boolean(graph, false));
  graph_label(graph, kept.stopped, &stopped);
  run_turn(&kept, loop, is_reached);
  link_turns(&kept);
  end_trial(lowerer, &kept.trial);

  move_to(lowerer, loop->location);
  Forecast forecast = forecast_loop(lowerer, &kept.turn);
  if (!is_kept(&kept, loop, effects, forecast)) {
    forget_trial(lowerer, &kept.trial);
    // One more, since a test that ends it may change variables.
    if (forecast.bound >= 0) *bound = forecast.bound + 1;
    return false;
  }
  take_exits(&kept, make_loop(&kept, forecast, is_reached));
  return true;
}
