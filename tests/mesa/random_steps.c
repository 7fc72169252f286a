#include "random_steps.h"

#include <string.h>

#include "random_arrays.h"
#include "random_loops.h"
#include "random_routines.h"

Step *kept_step(Step step) { return memcpy(pool_allocate(sizeof step), &step, sizeof step); }

const Step **append(const Step **link, Step *step) {
  if (!step) return link;
  *link = step;
  return &step->next;
}

const char *text_of(const Step *steps) {
  return steps ? printed("%s%s", steps->text, text_of(steps->next)) : "";
}

const char *indented(const Step *steps) {
  return printed("{%s\n}", replaced(text_of(steps), "\n", "\n  "));
}

Step *assignment(const Term *target, const Term *value) {
  const char *text = printed("\n%s = %s;", target->text, value->text);
  return kept_step((Step){STEP_ASSIGN, text, .target = target, .value = value});
}

Step *declaration(Maker *maker, const Term *value) {
  const Term *variable = new_local(maker, value->shape, NULL);
  show(maker, variable);
  Step *step = assignment(variable, value);
  step->text = printed("\n%s %s = %s;", shape_name(value->shape), variable->text, value->text);
  return step;
}

static Step *random_declaration(Maker *maker) {
  if (maker->has_structure && roll(&maker->dice, 3) == 0) return array_declaration(maker);
  int depth = maker->has_structure ? 2 : 3;
  return declaration(maker, random_term(maker, random_shape(maker), depth));
}

static Step *compound_assignment(Maker *maker, const Term *target, char sign, const Term *value) {
  const char *signature = target->shape.kind == KIND_UINT ? "u=uu" : "G=GG";
  const Term *result = combined(maker, signature, printed("($0 %c $1)", sign), target, value);
  Step *step = assignment(target, result);
  step->text = printed("\n%s %c= %s;", target->text, sign, value->text);
  return step;
}

// Small, so that the surface seldom collapses or folds.
Step *small_move(Maker *maker, const Term *target, double share, const Term *value) {
  const Term *move = combined(maker, "G=fG", "($0 * $1)", constant_term(share), value);
  return compound_assignment(maker, target, roll(&maker->dice, 3) ? '+' : '-', move);
}

const Term *random_target(Maker *maker, Place place) {
  const Array *array = random_array(maker);
  if (array && !array->table && roll(&maker->dice, 2)) return random_element(maker, array);
  int count = maker->visible_count - place.first_writable;
  int chosen = roll(&maker->dice, count + (place.writes_globals ? 2 : 0));
  if (chosen >= count) return maker->visible[chosen - count]; // position or offset
  const Term *variable = maker->visible[place.first_writable + chosen];
  return variable->is_counter ? NULL : variable;
}

Step *move_by(Maker *maker, Place place, double share, const Term *used) {
  int size = used->shape.size;
  for (int tries = 0; tries < 8; tries++) {
    const Term *target = random_target(maker, place);
    if (!target || target->shape.kind != KIND_FLOAT || target->shape.size < size) continue;
    if (target->shape.size > size) target = swizzled(maker, target, size, false);
    return small_move(maker, target, share, used);
  }
  return NULL;
}

static Step *random_assignment(Maker *maker, Place place) {
  const Term *whole = random_target(maker, place);
  if (!whole) return random_declaration(maker);
  const Term *target = random_part(maker, whole);
  const Term *value = random_term(maker, target->shape, 2);
  bool is_result = whole == maker->visible[SLOT_POSITION] || whole == maker->visible[SLOT_OFFSET];
  if (is_result) return small_move(maker, target, 0.25, value);
  if (target->shape.kind == KIND_FLOAT && roll(&maker->dice, 3))
    return compound_assignment(maker, target, "+-*"[roll(&maker->dice, 3)], value);
  if (target->shape.kind == KIND_UINT && roll(&maker->dice, 3))
    return compound_assignment(maker, target, "+*^"[roll(&maker->dice, 3)], value);
  return assignment(target, value);
}

Step *return_step(Maker *maker, const Routine *routine) {
  if (!routine || !routine->has_result) return kept_step((Step){STEP_RETURN, .text = "\nreturn;"});
  const Term *value = random_term(maker, routine->result, 2);
  return kept_step((Step){STEP_RETURN, printed("\nreturn %s;", value->text), .value = value});
}

Step *break_step(void) { return kept_step((Step){STEP_BREAK, .text = "\nbreak;"}); }

// Null if the dice pick one that is not allowed here.
static Step *random_jump(Maker *maker, Place place) {
  int way = roll(&maker->dice, 4);
  if (way == 0 && place.may_break) return break_step();
  if (way == 1 && place.may_continue)
    return kept_step((Step){STEP_CONTINUE, .text = "\ncontinue;"});
  if (way == 2 && (place.routine || maker->may_end_early)) return return_step(maker, place.routine);
  return NULL;
}

// Enough work that a branch around it pays, and then `last`.
static Step *costly_steps(Maker *maker, Place place, Step *last) {
  Shape shape = {KIND_FLOAT, 2 + roll(&maker->dice, 2)};
  const Term *wave = combined(maker, "G=G", "sin($0)", random_term(maker, shape, 3), NULL);
  const Term *costly =
      combined(maker, "G=GG", "pow(abs($0) + 0.25, sin($1))", wave, random_term(maker, shape, 2));
  Step *step = move_by(maker, place, 0.25, costly);
  if (!step) return last;
  step->next = last;
  return step;
}

static const Step *random_arm(Maker *maker, Place place, int count, Step *last) {
  if (maker->has_structure && roll(&maker->dice, 3) == 0)
    return random_block(maker, place, count - 1, costly_steps(maker, place, last));
  return random_block(maker, place, count, last);
}

static const Term *random_condition(Maker *maker) {
  int way = roll(&maker->dice, 4);
  if (way == 0) return uniform_term(maker, a_bool, 1);
  if (way == 1) return combined(maker, "b=f", "($0 > 0.125)", position_part(maker), NULL);
  return random_term(maker, a_bool, 2);
}

static Step *random_if(Maker *maker, Place place) {
  Step step = {STEP_IF, .value = random_condition(maker)};
  step.text = printed("\nif (%s)", step.value->text);
  for (int i = 0, arm_count = 1 + roll(&maker->dice, 2); i < arm_count; i++) {
    Step *jump = random_jump(maker, place);
    step.arms[i] = random_arm(maker, place, 1 + roll(&maker->dice, 2), jump);
    step.text = printed("%s%s %s", step.text, i ? " else" : "", indented(step.arms[i]));
  }
  return kept_step(step);
}

Step *guarded_jump(Maker *maker, Place place) {
  Step *jump = random_jump(maker, place);
  if (!jump) return NULL;
  const Term *condition = random_condition(maker);
  const char *text = printed("\nif (%s) %s", condition->text, indented(jump));
  return kept_step((Step){STEP_IF, text, .value = condition, .arms = {jump}});
}

static const Term *random_selector(Maker *maker) {
  int way = roll(&maker->dice, 3);
  if (way == 0) {
    const Term *less = int_term(roll(&maker->dice, 3));
    return combined(maker, "i=ii", "($0 - $1)", maker->visible[SLOT_COUNT], less);
  }
  if (way == 1) {
    const Term *band =
        combined(maker, "i=f", "int(4 * clamp($0, -2, 2))", position_part(maker), NULL);
    return combined(maker, "i=ii", "(abs($0) % $1)", band, int_term(3));
  }
  return random_term(maker, an_int, 2);
}

static Step *random_switch(Maker *maker, Place place) {
  Step step = {STEP_SWITCH, .value = random_selector(maker)};
  place.may_break = true;
  for (int i = 0; i < 3; i++) {
    Step *ending = roll(&maker->dice, 2) ? break_step() : random_jump(maker, place);
    step.arms[i] = random_arm(maker, place, 1, ending);
  }
  step.text = printed("\nswitch (%s) {\ncase 0: %s\ncase 1: %s\ndefault: %s\n}", step.value->text,
                      indented(step.arms[0]), indented(step.arms[1]), indented(step.arms[2]));
  return kept_step(step);
}

static Step *call_or_assignment(Maker *maker, Place place) {
  if (maker->routine_count > 0 && roll(&maker->dice, 3) == 0) {
    const Routine *routine = maker->routines[roll(&maker->dice, maker->routine_count)];
    Step *call = call_step(maker, place, routine);
    if (call) return call;
  }
  return random_assignment(maker, place);
}

// Each letter is one face of the die: a declaration, an assignment, an if, a loop or a switch.
static const char *choices_at(const Maker *maker, int nesting) {
  if (!maker->has_structure) {
    static const char *const plain[] = {"ddddaaaiiils", "daaaaaaiiils", "daaaaa"};
    return plain[nesting];
  }
  static const char *const structured[] = {"dddaiillllls", "daaaaiiiills", "daaaaaaaaaii", "a"};
  return structured[nesting];
}

static Step *random_step(Maker *maker, Place place) {
  const char *choices = choices_at(maker, place.nesting++);
  switch (choices[roll(&maker->dice, (int)strlen(choices))]) {
  case 'd': return random_declaration(maker);
  case 'a': return call_or_assignment(maker, place);
  case 'i': return random_if(maker, place);
  case 'l': return random_loop(maker, place);
  default: return random_switch(maker, place);
  }
}

const Step **add_steps(Maker *maker, Place place, int count, const Step **link) {
  for (int i = 0; i < count; i++) link = append(link, random_step(maker, place));
  return link;
}

const Step *random_block(Maker *maker, Place place, int count, Step *last) {
  int visible_count = maker->visible_count;
  int array_count = maker->array_count;
  const Step *block = NULL;
  append(add_steps(maker, place, count, &block), last);
  maker->visible_count = visible_count;
  maker->array_count = array_count;
  return block;
}
