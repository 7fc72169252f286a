#include "random_routines.h"

// An `out` parameter is shown only once it has a value.
static const char *add_parameters(Maker *maker, Routine *routine) {
  static const char *const qualifiers[] = {
      [PASS_IN] = "", [PASS_OUT] = "out ", [PASS_INOUT] = "inout "};
  const char *text = "";
  for (int i = 0, count = 1 + roll(&maker->dice, 3); i < count; i++) {
    if (!routine->is_pure) routine->passing[i] = roll(&maker->dice, 3);
    // The first always passes something back.
    if (!routine->is_pure && i == 0)
      routine->passing[i] = roll(&maker->dice, 2) ? PASS_INOUT : PASS_OUT;
    const Term *parameter = new_local(maker, random_shape(maker), NULL);
    routine->parameters[i] = parameter;
    if (routine->passing[i] != PASS_OUT) show(maker, parameter);
    text = printed("%s%s%s%s %s", text, i ? ", " : "", qualifiers[routine->passing[i]],
                   shape_name(parameter->shape), parameter->text);
  }
  return text;
}

static const Step **fill_out_parameters(Maker *maker, const Routine *routine, const Step **link) {
  for (int i = 0; i < MOST_ARGUMENTS; i++) {
    if (routine->passing[i] != PASS_OUT) continue;
    const Term *parameter = routine->parameters[i];
    link = append(link, assignment(parameter, random_term(maker, parameter->shape, 2)));
    show(maker, parameter);
  }
  return link;
}

// Lets the routine's own variables bear on what it leaves behind.
static const Step **add_uses(Maker *maker, Place place, int first, const Step **link) {
  for (int i = first; i < maker->visible_count; i++)
    link = append(link, move_by(maker, place, 0.25, term_using(maker, maker->visible[i])));
  return link;
}

static void add_body(Maker *maker, Routine *routine, int first_local) {
  Place place = {.first_writable = first_local, .routine = routine};
  place.writes_globals = routine->writes_globals;
  if (routine->writes_globals) place.first_writable = INPUT_SLOTS;
  bool is_large = maker->has_structure && roll(&maker->dice, 2);
  const Step **link = fill_out_parameters(maker, routine, &routine->body);
  link = add_steps(maker, place, (is_large ? 2 : 1) + roll(&maker->dice, 2), link);
  if (is_large) link = add_uses(maker, place, first_local, link);
  append(link, return_step(maker, routine));
}

const char *add_routine(Maker *maker) {
  Routine *routine = pool_allocate(sizeof *routine);
  routine->name = printed("f%d", maker->routine_count);
  routine->result = random_shape(maker);
  routine->is_pure = roll(&maker->dice, 3) < (maker->has_structure ? 1 : 2);
  routine->has_result = routine->is_pure || roll(&maker->dice, 2);
  routine->writes_globals = !routine->is_pure && roll(&maker->dice, 3) > 0;

  Maker before = *maker;
  const char *parameters = add_parameters(maker, routine);
  add_body(maker, routine, before.visible_count);
  maker->visible_count = before.visible_count;
  maker->array_count = before.array_count;
  // Its work counts at each call. The cap keeps a routine that is far too large within an int.
  routine->work = (int)fmin(maker->work - before.work, 1e6);
  maker->work = before.work;

  maker->routines[maker->routine_count++] = routine;
  const char *result = routine->has_result ? shape_name(routine->result) : "void";
  return printed("%s %s(%s) %s\n", result, routine->name, parameters, indented(routine->body));
}

// GLSL leaves open the order in which parameters are copied back, so no two may share a variable.
static bool is_taken(const Term *target, const Term *const *taken) {
  for (int i = 0; i < MOST_ARGUMENTS; i++)
    if (taken[i] && taken[i]->array == target->array && taken[i]->slot == target->slot) return true;
  return false;
}

// Null if the dice find none. The position is left out, since a routine may return anything.
static const Term *target_of_shape(Maker *maker, Place place, Shape shape,
                                   const Term *const *taken) {
  for (int tries = 0; tries < 8; tries++) {
    const Term *target = random_target(maker, place);
    if (!target || target == maker->visible[SLOT_POSITION] || is_taken(target, taken)) continue;
    target = random_part(maker, target);
    if (is_same(target->shape, shape)) return target;
  }
  return NULL;
}

Step *call_step(Maker *maker, Place place, const Routine *routine) {
  if (routine->writes_globals && !place.writes_globals) return NULL;
  Step *sequence = kept_step((Step){.form = STEP_SEQUENCE});
  const Step **link = &sequence->arms[0];
  const Term *targets[MOST_ARGUMENTS] = {0};
  for (int i = 0; i < MOST_ARGUMENTS; i++) {
    if (routine->passing[i] == PASS_IN) continue;
    Shape shape = routine->parameters[i]->shape;
    targets[i] = target_of_shape(maker, place, shape, targets);
    if (targets[i]) continue;
    Step *fresh = declaration(maker, random_term(maker, shape, 1));
    link = append(link, fresh);
    targets[i] = fresh->target;
  }
  const Term *call = random_call(maker, routine, targets, 2);
  if (routine->has_result)
    append(link, declaration(maker, call));
  else
    append(link, kept_step((Step){STEP_ASSIGN, printed("\n%s;", call->text), .value = call}));
  sequence->text = text_of(sequence->arms[0]);
  return sequence;
}
