#include "random_loops.h"

typedef struct {
  const Term *counter;
  const Term *start, *increment, *bound; // it runs while the counter is below the bound
  int most_turns;
} Counting;

enum { SHORTEST_LONG_LOOP = 17 };

static const Term *new_counter(Maker *maker, Shape shape) {
  Term *counter = new_local(maker, shape, printed("i%d", maker->slot_count));
  counter->is_counter = true;
  return counter;
}

static Counting count_to(Maker *maker, const Term *bound, int most_turns) {
  return (Counting){new_counter(maker, an_int), int_term(0), int_term(1), bound, most_turns};
}

// Strides that depend on the vertex, so that the counter has a slope.
static Counting march(Maker *maker) {
  const Term *along = random_term(maker, a_float, 1);
  const Term *stride = combined(maker, "f=f", "(0.3 + 0.1 * sin($0))", along, NULL);
  return (Counting){new_counter(maker, a_float), constant_term(0), stride,
                    maker->visible[SLOT_AMOUNT], 4};
}

static Counting run_time_counting(Maker *maker) {
  maker->is_unbounded = true;
  int way = roll(&maker->dice, 3);
  if (way == 0) return march(maker);
  if (way == 1) {
    const Term *reach = position_part(maker);
    const Term *bound = combined(maker, "i=f", "min(count + 2, int(4 * abs($0)))", reach, NULL);
    return count_to(maker, bound, COUNT + 2);
  }
  static const int extras[] = {-COUNT, 0, 1, 2}; // with the first, the loop does not run
  const Term *extra = int_term(extras[roll(&maker->dice, LENGTH_OF(extras))]);
  const Term *bound = combined(maker, "i=ii", "($0 + $1)", maker->visible[SLOT_COUNT], extra);
  return count_to(maker, bound, COUNT + 2);
}

static Counting random_counting(Maker *maker, Place place) {
  if (maker->may_run_unbounded && roll(&maker->dice, 4)) return run_time_counting(maker);
  int way = maker->has_structure ? roll(&maker->dice, 3) : 0;
  if (way == 1) {
    const Term *bound = combined(maker, "i=i", "min($0, 3)", random_term(maker, an_int, 1), NULL);
    return count_to(maker, bound, 3);
  }
  int turns = 2 + roll(&maker->dice, 2);
  if (way == 2 && place.nesting == 1) turns = SHORTEST_LONG_LOOP + roll(&maker->dice, 24);
  return count_to(maker, int_term(turns), turns);
}

static Step *break_unless(const Term *condition) {
  return kept_step((Step){STEP_IF, .value = condition, .arms = {NULL, break_step()}});
}

static Step *bound_test(Maker *maker, Counting counting) {
  const char *signature = counting.counter->shape.kind == KIND_INT ? "b=ii" : "b=ff";
  return break_unless(combined(maker, signature, "($0 < $1)", counting.counter, counting.bound));
}

static Step *advance(Maker *maker, Counting counting) {
  const char *signature = counting.counter->shape.kind == KIND_INT ? "i=ii" : "G=GG";
  const Term *next = combined(maker, signature, "($0 + $1)", counting.counter, counting.increment);
  return assignment(counting.counter, next);
}

static const char *advance_text(Counting counting) {
  if (counting.counter->shape.kind == KIND_INT) return printed("++%s", counting.counter->text);
  return printed("(%s += %s)", counting.counter->text, counting.increment->text);
}

// The statement as an expression.
static const char *expression_of(const Step *step) { return split_at(step->text, "\n;")[0]; }

// Sometimes the test first moves something, as in `x += 0.1, ++i < n`, or ends with a second
// condition. Returns its text.
static const char *add_test(Maker *maker, Place place, Counting counting, bool advances,
                            const Step **link) {
  bool is_rich = maker->has_structure && counting.most_turns < SHORTEST_LONG_LOOP;
  const char *text = "";
  if (is_rich && roll(&maker->dice, 3) == 0) {
    Step *move = move_by(maker, place, 0.125, random_term(maker, a_float, 1));
    link = append(link, move);
    if (move) text = printed("%s, ", expression_of(move));
  }
  if (advances) link = append(link, advance(maker, counting));
  link = append(link, bound_test(maker, counting));
  const char *counter = advances ? advance_text(counting) : counting.counter->text;
  text = printed("%s%s < %s", text, counter, counting.bound->text);
  if (!is_rich || roll(&maker->dice, 4)) return text;
  const Term *condition = random_term(maker, a_bool, 1);
  append(link, break_unless(condition));
  return printed("%s && %s", text, condition->text);
}

// A sum of many small moves, which stays steady enough to judge. It may end early.
static const Step *long_body(Maker *maker, Place place, Counting counting) {
  const Step *body = NULL;
  const Step **link = &body;
  const Term *phase =
      combined(maker, "G=Gi", "($0 * $1 / 4)", position_part(maker), counting.counter);
  phase = combined(maker, "G=GG", "($0 + $1)", phase, maker->visible[SLOT_TIME]);
  if (roll(&maker->dice, 3) == 0) {
    const Term *condition = combined(maker, "b=ff", "($0 < $1)", phase, constant_term(2.125));
    Step *leave = break_unless(condition);
    leave->text = printed("\nif (!%s) break;", condition->text);
    link = append(link, leave);
  }
  const Term *wave = combined(maker, "G=G", "sin($0)", phase, NULL);
  append(link, move_by(maker, place, 1.0 / 64, term_using(maker, wave)));
  return body;
}

static const Step *random_body(Maker *maker, Place place, Counting counting) {
  if (counting.most_turns >= SHORTEST_LONG_LOOP) return long_body(maker, place, counting);
  place.may_break = place.may_continue = true;
  if (!maker->has_structure) return random_block(maker, place, 2, NULL);
  // It ends with a move that depends on the turn, and that a jump may skip.
  Step *last = move_by(maker, place, 0.125, term_using(maker, counting.counter));
  Step *jump = guarded_jump(maker, place);
  if (jump) {
    jump->next = last;
    last = jump;
  }
  return random_block(maker, place, 1, last);
}

Step *random_loop(Maker *maker, Place place) {
  enum { FOR, WHILE, DO } form = roll(&maker->dice, 3);
  Counting counting = random_counting(maker, place);
  // The test of a `while` advances the counter before the first turn.
  if (form == WHILE && counting.counter->shape.kind == KIND_INT) counting.start = int_term(-1);
  Step loop = {STEP_LOOP, .target = counting.counter, .value = counting.start,
               .skips_first_test = form == DO};
  show(maker, counting.counter);
  maker->repeats *= counting.most_turns;
  const char *test = add_test(maker, place, counting, form != FOR, &loop.arms[LOOP_TEST]);
  loop.arms[LOOP_BODY] = random_body(maker, place, counting);
  if (form == FOR) loop.arms[LOOP_UPDATE] = advance(maker, counting);
  maker->repeats /= counting.most_turns;
  maker->visible_count--;

  const char *start = printed("%s %s = %s;", shape_name(counting.counter->shape),
                              counting.counter->text, counting.start->text);
  const char *body = indented(loop.arms[LOOP_BODY]);
  if (form == FOR)
    loop.text = printed("\nfor (%s %s; %s) %s", start, test, advance_text(counting), body);
  if (form == WHILE) loop.text = printed("\n%s\nwhile (%s) %s", start, test, body);
  if (form == DO) loop.text = printed("\n%s\ndo %s while (%s);", start, body, test);
  return kept_step(loop);
}
