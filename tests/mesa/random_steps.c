// Makes the statements and functions of a random warp.
#include <string.h>

#include "random_differences.h"
#include "random_terms.h"

// Where a statement stands, and so what it may do.
typedef struct {
  int nesting;
  int first_writable; // an index into the visible variables
  bool may_break, may_continue;
  const Routine *routine;
} Place;

static const Shape a_bool = {KIND_BOOL, 1}, an_int = {KIND_INT, 1};

static Step *random_block(Maker *maker, Place place, int count, Step *last);

static Step *kept(Step step) { return memcpy(pool_allocate(sizeof step), &step, sizeof step); }

static const char *text_of(const Step *step) {
  return step ? printed("%s%s", step->text, text_of(step->next)) : "";
}

static const char *indented(const Step *step) {
  return printed("{%s\n}", replaced(text_of(step), "\n", "\n  "));
}

static void show(Maker *maker, const Term *variable) {
  maker->visible[maker->visible_count++] = variable;
}

static Step *random_declaration(Maker *maker) {
  const Term *variable = new_variable(maker, random_shape(maker), NULL);
  const Term *value = random_term(maker, variable->shape, 3);
  show(maker, variable);
  const char *text =
      printed("\n%s %s = %s;", shape_name(variable->shape), variable->text, value->text);
  return kept((Step){STEP_ASSIGN, text, .target = variable, .value = value});
}

static Step *compound_assignment(Maker *maker, const Term *target, char sign, const Term *value) {
  const Term *result = combined(maker, "G=GG", printed("($0 %c $1)", sign), target, value);
  const char *text = printed("\n%s %c= %s;", target->text, sign, value->text);
  return kept((Step){STEP_ASSIGN, text, .target = target, .value = result});
}

// A small move, so that the surface seldom collapses or folds.
static Step *small_move(Maker *maker, const Term *target, const Term *value) {
  return compound_assignment(maker, target, roll(&maker->dice, 3) ? '+' : '-',
                             combined(maker, "G=fG", "($0 * $1)", constant_term(0.25), value));
}

static Step *procedure_call(Maker *maker, const Term *target) {
  for (int i = 0; i < maker->routine_count; i++) {
    const Routine *routine = maker->routines[i];
    Shape shape = routine->result;
    if (!routine->is_procedure || shape.kind != target->shape.kind ||
        shape.size != target->shape.size)
      continue;
    const Term *call = random_call(maker, routine, target, 2);
    return kept((Step){STEP_ASSIGN, printed("\n%s;", call->text), .target = target, .value = call});
  }
  return NULL;
}

static Step *random_assignment(Maker *maker, Place place) {
  int count = maker->visible_count - place.first_writable;
  int chosen = roll(&maker->dice, count + (place.routine ? 0 : 2));
  bool is_result = chosen >= count; // position or offset
  const Term *variable = maker->visible[is_result ? chosen - count : place.first_writable + chosen];
  if (variable->text[0] == 'i') return random_declaration(maker); // a loop's counter
  const Term *target = random_part(maker, variable);
  if (is_result) return small_move(maker, target, random_term(maker, target->shape, 2));
  Step *call = procedure_call(maker, target);
  if (call) return call;
  const Term *value = random_term(maker, target->shape, 2);
  if (target->shape.kind == KIND_FLOAT && roll(&maker->dice, 3))
    return compound_assignment(maker, target, "+-*"[roll(&maker->dice, 3)], value);
  const char *text = printed("\n%s = %s;", target->text, value->text);
  return kept((Step){STEP_ASSIGN, text, .target = target, .value = value});
}

static Step *return_step(Maker *maker, const Routine *routine) {
  if (routine->is_procedure) return kept((Step){STEP_RETURN, .text = "\nreturn;"});
  const Term *value = random_term(maker, routine->result, 2);
  return kept((Step){STEP_RETURN, printed("\nreturn %s;", value->text), .value = value});
}

static Step *break_step(void) { return kept((Step){STEP_BREAK, .text = "\nbreak;"}); }

// Null if the dice pick one that is not allowed here.
static Step *random_jump(Maker *maker, Place place) {
  int way = roll(&maker->dice, 4);
  if (way == 0 && place.may_break) return break_step();
  if (way == 1 && place.may_continue) return kept((Step){STEP_CONTINUE, .text = "\ncontinue;"});
  return way == 2 && place.routine ? return_step(maker, place.routine) : NULL;
}

static Step *random_arm(Maker *maker, Place place) {
  Step *jump = random_jump(maker, place);
  return random_block(maker, place, 1 + roll(&maker->dice, 2), jump);
}

static Step *random_if(Maker *maker, Place place) {
  Step step = {STEP_IF, .value = random_term(maker, a_bool, 2)};
  step.arms[0] = random_arm(maker, place);
  step.text = printed("\nif (%s) %s", step.value->text, indented(step.arms[0]));
  if (roll(&maker->dice, 2)) return kept(step);
  step.arms[1] = random_arm(maker, place);
  step.text = printed("%s else %s", step.text, indented(step.arms[1]));
  return kept(step);
}

static Step *random_loop(Maker *maker, Place place) {
  const char *name = printed("i%d", maker->slot_count);
  Step step = {STEP_FOR, .target = new_variable(maker, an_int, name),
               .limit = 2 + roll(&maker->dice, 2)};
  place.may_break = place.may_continue = true;
  show(maker, step.target);
  step.arms[0] = random_block(maker, place, 2, NULL);
  maker->visible_count--;
  const char *forms[] = {"\nfor (int @ = 0; @ < #; @++) $", "\nint @ = -1;\nwhile (++@ < #) $",
                         "\nint @ = 0;\ndo $ while ((@ += 1) != #);"};
  const char *form = replaced(forms[roll(&maker->dice, LENGTH_OF(forms))], "@", name);
  step.text = replaced(replaced(form, "#", printed("%d", step.limit)), "$", indented(step.arms[0]));
  return kept(step);
}

static Step *random_switch(Maker *maker, Place place) {
  Step step = {STEP_SWITCH, .value = random_term(maker, an_int, 2)};
  place.may_break = true;
  for (int i = 0; i < 3; i++) {
    Step *ending = roll(&maker->dice, 2) ? break_step() : random_jump(maker, place);
    step.arms[i] = random_block(maker, place, 1, ending);
  }
  step.text = printed("\nswitch (%s) {\ncase 0: %s\ncase 1: %s\ndefault: %s\n}", step.value->text,
                      indented(step.arms[0]), indented(step.arms[1]), indented(step.arms[2]));
  return kept(step);
}

static Step *random_step(Maker *maker, Place place) {
  enum { DEEPEST = 2 };
  int way = roll(&maker->dice, place.nesting < DEEPEST ? 12 : 6);
  bool is_outermost = place.nesting++ == 0;
  if (way < (is_outermost ? 4 : 1)) return random_declaration(maker);
  if (way < 7) return random_assignment(maker, place);
  if (way < 10) return random_if(maker, place);
  return way == 10 ? random_loop(maker, place) : random_switch(maker, place);
}

// `count` random steps whose variables stay visible, and where to link the next.
static const Step **add_steps(Maker *maker, Place place, int count, const Step **link) {
  for (int i = 0; i < count; i++) {
    Step *step = random_step(maker, place);
    *link = step;
    link = &step->next;
  }
  return link;
}

static Step *random_block(Maker *maker, Place place, int count, Step *last) {
  int visible_count = maker->visible_count;
  Step *block = random_step(maker, place);
  *add_steps(maker, place, count - 1, &block->next) = last;
  maker->visible_count = visible_count;
  return block;
}

static const char *add_parameters(Maker *maker, Routine *routine) {
  const char *text = routine->is_procedure ? "inout " : "";
  for (int i = 0, count = 1 + roll(&maker->dice, 3); i < count; i++) {
    Shape shape = i == 0 && routine->is_procedure ? routine->result : random_shape(maker);
    const Term *parameter = routine->parameters[i] = new_variable(maker, shape, NULL);
    show(maker, parameter);
    text = printed("%s%s%s %s", text, i ? ", " : "", shape_name(shape), parameter->text);
  }
  return text;
}

// Returns the routine's text.
static const char *add_routine(Maker *maker) {
  Routine *routine = pool_allocate(sizeof *routine);
  routine->name = printed("f%d", maker->routine_count);
  routine->result = random_shape(maker);
  routine->is_procedure = roll(&maker->dice, 3) == 0;
  Place place = {.first_writable = maker->visible_count, .routine = routine};
  const char *parameters = add_parameters(maker, routine);
  const Step **link = add_steps(maker, place, 1 + roll(&maker->dice, 2), &routine->body);
  *link = return_step(maker, routine);
  maker->visible_count = place.first_writable;
  maker->routines[maker->routine_count++] = routine;
  return printed("%s %s(%s) %s\n", routine->is_procedure ? "void" : shape_name(routine->result),
                 routine->name, parameters, indented(routine->body));
}

// Returns the declarations that they need.
static const char *add_inputs(Maker *maker) {
  static const struct {
    const char *name;
    Shape shape;
  } inputs[INPUT_SLOTS] = {
      {"position", {KIND_FLOAT, 3}}, {"offset", {KIND_FLOAT, 3}},    {"normal", {KIND_FLOAT, 3}},
      {"uv", {KIND_FLOAT, 2}},       {"stiffness", {KIND_FLOAT, 1}}, {"time", {KIND_FLOAT, 1}},
      {"amount", {KIND_FLOAT, 1}},   {"wind", {KIND_FLOAT, 3}},      {"turn", {KIND_MATRIX, 3}},
      {"count", {KIND_INT, 1}},      {"enabled", {KIND_BOOL, 1}},
  };
  for (int i = 0; i < INPUT_SLOTS; i++)
    show(maker, new_variable(maker, inputs[i].shape, inputs[i].name));
  return "in float stiffness;\nuniform float amount;\nuniform vec3 wind;\nuniform mat3 turn;\n"
         "uniform int count;\nuniform bool enabled;\n";
}

// Lets a value move the vertex, so that the code behind it is not dead.
static const Step **add_use(Maker *maker, const Term *used, const Step **link) {
  const Term *value = term_using(maker, used), *result = maker->visible[roll(&maker->dice, 2)];
  Step *step = small_move(maker, swizzled(maker, result, value->shape.size, false), value);
  *link = step;
  return &step->next;
}

static const char *whole_text(const RandomWarp *warp) {
  // A warp clamps an index by itself.
  const char *text = printed("#define CLAMPED(index, length) (index)\n%s%s\n", warp->declarations,
                             warp->statements);
  if (!warp->takes_curl) return text;
  return printed("vec3 start = position;\n%soffset = %g * curl(position + offset);\n"
                 "position = start;\n",
                 text, CURL_SHARE);
}

RandomWarp random_warp(uint64_t seed, int *uses) {
  Maker maker = {{scrambled(seed)}, .uses = uses};
  int flavour = roll(&maker.dice, 3);
  maker.takes_risks = flavour == 0;
  maker.has_large_inputs = flavour == 1;
  RandomWarp warp = {.declarations = add_inputs(&maker), .takes_curl = roll(&maker.dice, 8) == 0};
  if (maker.has_large_inputs)
    warp.declarations = printed("%s%s", warp.declarations, large_input_declarations());
  for (int count = roll(&maker.dice, 3); count > 0; count--)
    warp.declarations = printed("%s%s", warp.declarations, add_routine(&maker));
  Place top = {.first_writable = INPUT_SLOTS};
  const Step **link = add_steps(&maker, top, 1 + roll(&maker.dice, 5), &warp.body);
  for (int i = INPUT_SLOTS; i < maker.visible_count; i++)
    link = add_use(&maker, maker.visible[i], link);
  for (int i = 0; i < maker.routine_count; i++)
    if (!maker.routines[i]->is_procedure)
      link = add_use(&maker, random_call(&maker, maker.routines[i], NULL, 2), link);
  add_use(&maker, maker.visible[SLOT_POSITION], link);
  warp.has_large_inputs = maker.has_large_inputs;
  warp.statements = text_of(warp.body);
  warp.text = whole_text(&warp);
  return warp;
}
