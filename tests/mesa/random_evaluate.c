// Runs the tree of a random warp.
#include <stdlib.h>

#include "dice.h"
#include "random_warp.h"

#define LARGEST_VALUE 1e6 // past it, 32-bit floats and integers part ways with doubles
#define CURL_STEP 1e-4

enum { MOST_TURNS = 100 };

typedef struct {
  Numbers slots[MOST_SLOTS], returned;
  int rounding;
  bool is_undefined;
} Machine;

typedef enum { WENT_ON, BROKE, CONTINUED, RETURNED } Ending;

static Numbers evaluate(Machine *machine, const Term *term);
static Ending run_steps(Machine *machine, const Step *step);

static int count_of(Shape shape) {
  return shape.size * (shape.kind == KIND_MATRIX ? shape.size : 1);
}

// The error depends only on the place in the tree, so the warp stays as smooth as it was.
static void disturb(const Machine *machine, Numbers *numbers, int place, double relative,
                    double absolute) {
  if (machine->rounding == 0 || relative == 0) return;
  int sign = machine->rounding < 0 ? -1 : 1;
  Dice dice = {scrambled((uint64_t)place * 8 + (uint64_t)(sign * machine->rounding))};
  for (int i = 0; i < numbers->count; i++)
    numbers->parts[i] +=
        sign * roll_signed(&dice) * (relative * fabs(numbers->parts[i]) + absolute);
}

static double part(const Numbers *numbers, int i) {
  return numbers->parts[numbers->count > 1 ? i : 0];
}

static Numbers apply_rule(Machine *machine, const Term *term, Numbers *arguments) {
  const Rule *rule = term->rule;
  int place = term->serial * (MOST_ARGUMENTS + 1);
  for (int i = 0; i < MOST_ARGUMENTS && term->arguments[i]; i++)
    if (term->arguments[i]->shape.kind <= KIND_MATRIX)
      disturb(machine, &arguments[i], place + 1 + i, fmin(rule->error, ROUNDED), 0);
  Numbers result = {.count = count_of(term->shape)};
  if (rule->whole) result = rule->whole(arguments, term->rule_size);
  for (int i = 0; rule->each && i < result.count; i++)
    result.parts[i] =
        rule->each(part(arguments, i), part(arguments + 1, i), part(arguments + 2, i));
  for (int i = 0; i < result.count && term->shape.kind != KIND_UINT; i++)
    machine->is_undefined |= !(fabs(result.parts[i]) < LARGEST_VALUE);
  disturb(machine, &result, place, rule->error, rule->error > ROUNDED ? rule->error : 0);
  return result;
}

static int index_of(Machine *machine, const Term *element) {
  double index = evaluate(machine, element->arguments[0]).parts[0];
  return (int)clamped(index, 0, element->array->length - 1);
}

static int slot_of(Machine *machine, const Term *place) {
  if (place->form == TERM_ELEMENT) return place->array->slot + index_of(machine, place);
  return place->slot;
}

static void store_at(Machine *machine, int slot, const Term *place, Numbers value) {
  for (int i = 0; i < value.count; i++)
    machine->slots[slot].parts[place->picks[i]] = value.parts[i];
}

static void store(Machine *machine, const Term *place, Numbers value) {
  store_at(machine, slot_of(machine, place), place, value);
}

static Numbers load(Machine *machine, const Term *place) {
  if (place->array && place->array->table) return place->array->table[index_of(machine, place)];
  const Numbers *stored = &machine->slots[slot_of(machine, place)];
  Numbers result = {.count = count_of(place->shape)};
  for (int i = 0; i < result.count; i++) result.parts[i] = stored->parts[place->picks[i]];
  return result;
}

// Parameters are copied in and out. Where each goes back to is settled before the call.
static Numbers call(Machine *machine, const Term *term, const Numbers *arguments) {
  const Routine *routine = term->routine;
  int slots[MOST_ARGUMENTS] = {0};
  for (int i = 0; i < MOST_ARGUMENTS; i++)
    if (routine->passing[i] != PASS_IN) slots[i] = slot_of(machine, term->arguments[i]);
  for (int i = 0; i < MOST_ARGUMENTS && routine->parameters[i]; i++)
    if (routine->passing[i] != PASS_OUT) store(machine, routine->parameters[i], arguments[i]);
  run_steps(machine, routine->body);
  for (int i = 0; i < MOST_ARGUMENTS; i++)
    if (routine->passing[i] != PASS_IN)
      store_at(machine, slots[i], term->arguments[i], load(machine, routine->parameters[i]));
  return machine->returned;
}

static Numbers evaluate(Machine *machine, const Term *term) {
  if (term->form == TERM_CONSTANT) return term->constant;
  if (term->form == TERM_VARIABLE || term->form == TERM_ELEMENT) return load(machine, term);
  Numbers arguments[MOST_ARGUMENTS] = {0};
  for (int i = 0; i < MOST_ARGUMENTS && term->arguments[i]; i++)
    arguments[i] = evaluate(machine, term->arguments[i]);
  if (term->form == TERM_CALL) return call(machine, term, arguments);
  return apply_rule(machine, term, arguments);
}

static Ending run_loop(Machine *machine, const Step *loop, Numbers start) {
  store(machine, loop->target, start);
  for (int turn = 0; turn < MOST_TURNS; turn++) {
    bool is_tested = turn > 0 || !loop->skips_first_test;
    if (is_tested && run_steps(machine, loop->arms[LOOP_TEST]) == BROKE) return WENT_ON;
    Ending ending = run_steps(machine, loop->arms[LOOP_BODY]);
    if (ending == RETURNED) return RETURNED;
    if (ending == BROKE) return WENT_ON;
    run_steps(machine, loop->arms[LOOP_UPDATE]);
  }
  fail_test("this random loop does not end:%s", loop->text);
}

// The arms fall through.
static Ending run_switch(Machine *machine, const Step *step, double chosen) {
  Ending ending = WENT_ON;
  for (int arm = chosen == 0 ? 0 : chosen == 1 ? 1 : 2; arm < 3 && ending == WENT_ON; arm++)
    ending = run_steps(machine, step->arms[arm]);
  return ending == BROKE ? WENT_ON : ending;
}

static Ending run_step(Machine *machine, const Step *step) {
  Numbers value = step->value ? evaluate(machine, step->value) : (Numbers){0};
  switch (step->form) {
  case STEP_ASSIGN:
    if (step->target) store(machine, step->target, value);
    return WENT_ON;
  case STEP_SEQUENCE: return run_steps(machine, step->arms[0]);
  case STEP_IF: return run_steps(machine, step->arms[value.parts[0] == 0]);
  case STEP_LOOP: return run_loop(machine, step, value);
  case STEP_SWITCH: return run_switch(machine, step, value.parts[0]);
  case STEP_BREAK: return BROKE;
  case STEP_CONTINUE: return CONTINUED;
  case STEP_RETURN: machine->returned = value; break;
  }
  return RETURNED;
}

static Ending run_steps(Machine *machine, const Step *step) {
  Ending ending = WENT_ON;
  for (; step && ending == WENT_ON; step = step->next) ending = run_step(machine, step);
  return ending;
}

static Numbers numbers_of(Vec3 a) { return (Numbers){3, {a.x, a.y, a.z}}; }
static Vec3 vector_of(Numbers a) { return vec3(a.parts[0], a.parts[1], a.parts[2]); }

static void set_inputs(Numbers *slots, Sample sample) {
  slots[SLOT_POSITION] = numbers_of(sample.position);
  slots[SLOT_OFFSET] = numbers_of(vec3(0, 0, 0));
  slots[SLOT_NORMAL] = numbers_of(sample.vertex->normal);
  slots[SLOT_UV] = numbers_of(sample.vertex->uv);
  slots[SLOT_STIFFNESS] = (Numbers){1, {sample.vertex->stiffness}};
  slots[SLOT_TIME] = (Numbers){1, {TIME}};
  slots[SLOT_AMOUNT] = (Numbers){1, {AMOUNT}};
  slots[SLOT_WIND] = (Numbers){3, {WIND}};
  slots[SLOT_TURN] = (Numbers){9, {TURN}};
  slots[SLOT_COUNT] = (Numbers){1, {COUNT}};
  slots[SLOT_ENABLED] = (Numbers){1, {ENABLED}};
}

static Vec3 run_body(Sample sample) {
  static Machine
      machine; // too large to clear for each sample, and no slot is read before it is set
  const RandomWarp *warp = sample.context;
  machine.rounding = sample.rounding;
  machine.is_undefined = false;
  set_inputs(machine.slots, sample);
  // In world space the shader computes the normal, so it too is rounded.
  disturb(&machine, &machine.slots[SLOT_NORMAL], 0, ROUNDED, 0);
  run_steps(&machine, warp->body);
  if (machine.is_undefined) return vec3(NAN, NAN, NAN);
  return plus(vector_of(machine.slots[SLOT_POSITION]), vector_of(machine.slots[SLOT_OFFSET]));
}

static Vec3 run_with_curl(Sample sample) {
  // Grid points lie on kinks. abs(x * x) hides one from differences, and has no promised second
  // derivative there.
  if (sample.vertex->position.x == round(sample.vertex->position.x)) return vec3(NAN, NAN, NAN);
  // Stairs that are finer than the step look like a slope. Another step shows that they are not.
  double step = CURL_STEP / (1 + 3 * abs(sample.rounding));
  Mat3 m = jacobian_of(run_body, sample, step);
  Vec3 curl = vec3(m.y.z - m.z.y, m.z.x - m.x.z, m.x.y - m.y.x);
  return plus(sample.position, times(CURL_SHARE, curl));
}

Reference reference_for(const RandomWarp *warp) {
  if (warp->takes_curl) return (Reference){run_with_curl, warp, .reach = 2 * CURL_STEP};
  return (Reference){run_body, .context = warp};
}
