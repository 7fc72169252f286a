#include "random_terms.h"

#include <string.h>

#include "random_arrays.h"
#include "random_differences.h"

bool is_same(Shape a, Shape b) { return a.kind == b.kind && a.size == b.size; }

const char *shape_name(Shape shape) {
  if (shape.kind == KIND_INT) return "int";
  if (shape.kind == KIND_UINT) return "uint";
  if (shape.kind == KIND_BOOL) return "bool";
  if (shape.size == 1) return "float";
  return printed("%s%d", shape.kind == KIND_MATRIX ? "mat" : "vec", shape.size);
}

Shape random_shape(Maker *maker) {
  static const Shape shapes[] = {
      {KIND_FLOAT, 1}, {KIND_FLOAT, 1},  {KIND_FLOAT, 1},  {KIND_FLOAT, 1}, {KIND_FLOAT, 2},
      {KIND_FLOAT, 2}, {KIND_FLOAT, 3},  {KIND_FLOAT, 3},  {KIND_FLOAT, 3}, {KIND_FLOAT, 4},
      {KIND_INT, 1},   {KIND_MATRIX, 2}, {KIND_MATRIX, 3}, {KIND_BOOL, 1},
  };
  if (maker->has_unsigned && roll(&maker->dice, 4) == 0) return a_uint;
  return shapes[roll(&maker->dice, LENGTH_OF(shapes))];
}

Term *kept_term(Term term) { return memcpy(pool_allocate(sizeof term), &term, sizeof term); }

int new_slots(Maker *maker, int count) {
  maker->slot_count += count;
  if (maker->slot_count > MOST_SLOTS) fail_test("a random warp has too many variables");
  return maker->slot_count - count;
}

void show(Maker *maker, const Term *variable) { maker->visible[maker->visible_count++] = variable; }

void add_work(Maker *maker, int work) { maker->work += (double)work * maker->repeats; }

Term *new_local(Maker *maker, Shape shape, const char *name) {
  Term variable = {TERM_VARIABLE, name, shape, .slot = new_slots(maker, 1)};
  if (!name) variable.text = printed("v%d", variable.slot);
  for (int i = 0; i < LENGTH_OF(variable.picks); i++) variable.picks[i] = i;
  return kept_term(variable);
}

const Term *swizzled(Maker *maker, const Term *variable, int size, bool may_repeat) {
  Term *term = kept_term(*variable);
  char letters[5] = "";
  for (int i = 0; i < size; i++) {
    do term->picks[i] = roll(&maker->dice, variable->shape.size);
    while (!may_repeat && strchr(letters, "xyzw"[term->picks[i]]));
    letters[i] = "xyzw"[term->picks[i]];
  }
  term->shape.size = size;
  term->text = printed("%s.%s", variable->text, letters);
  return term;
}

static const Term *random_column(Maker *maker, const Term *matrix) {
  Term *term = kept_term(*matrix);
  int size = matrix->shape.size, column = roll(&maker->dice, size);
  for (int i = 0; i < size; i++) term->picks[i] = column * size + i;
  term->shape.kind = KIND_FLOAT;
  term->text = printed("%s[%d]", matrix->text, column);
  return term;
}

const Term *random_part(Maker *maker, const Term *variable) {
  if (variable->shape.size == 1 || roll(&maker->dice, 2)) return variable;
  if (variable->shape.kind == KIND_MATRIX) return random_column(maker, variable);
  return swizzled(maker, variable, 1 + roll(&maker->dice, variable->shape.size), false);
}

const Term *constant_term(double value) {
  return kept_term((Term){
      TERM_CONSTANT, printed("float(%.9g)", value), {KIND_FLOAT, 1}, .constant = {1, {value}}});
}

const Term *int_term(int value) {
  return kept_term((Term){TERM_CONSTANT, printed("%d", value), an_int, .constant = {1, {value}}});
}

// Often one at which a result wraps.
static const Term *random_uint(Maker *maker) {
  static const uint32_t special[] = {0, 1, 7, 0xFFFF, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF};
  uint32_t value = special[roll(&maker->dice, LENGTH_OF(special))];
  if (roll(&maker->dice, 2)) value = (uint32_t)scrambled(maker->dice.state);
  const char *text = printed("%uu", value);
  if (roll(&maker->dice, 2)) text = printed("0x%Xu", value);
  return kept_term((Term){TERM_CONSTANT, text, a_uint, .constant = {1, {value}}});
}

// Often a number that an optimiser has a rule for.
static double random_number(Maker *maker) {
  static const double special[] = {0, 1, -1, 2, 0.5};
  if (roll(&maker->dice, 4) == 0) return special[roll(&maker->dice, LENGTH_OF(special))];
  return (roll(&maker->dice, 301) - 150) / 100.0;
}

const Term *random_constant(Maker *maker, Shape shape) {
  if (shape.kind == KIND_UINT) return random_uint(maker);
  int count = shape.size * (shape.kind == KIND_MATRIX ? shape.size : 1);
  Term term = {TERM_CONSTANT, "", shape, .constant.count = count};
  for (int i = 0; i < count; i++) {
    double value = shape.kind <= KIND_MATRIX ? random_number(maker)
                                             : roll(&maker->dice, shape.kind == KIND_INT ? 4 : 2);
    term.constant.parts[i] = (float)value;
    term.text = printed("%s%s%g", term.text, i ? ", " : "", value);
  }
  bool is_plain = count == 1 && (shape.kind == KIND_INT || strstr(term.text, "."));
  term.text = printed("%s(%s)", is_plain ? "" : shape_name(shape), term.text);
  return kept_term(term);
}

// Favours the position and the newest variables, so that most of a warp bears on its normal.
static const Term *random_variable(Maker *maker) {
  if (maker->sees_only_uniforms)
    return maker->visible[SLOT_TIME + roll(&maker->dice, INPUT_SLOTS - SLOT_TIME)];
  int count = maker->visible_count, way = roll(&maker->dice, 4);
  if (way == 0) return maker->visible[SLOT_POSITION];
  return maker->visible[count - 1 - roll(&maker->dice, way == 1 ? count : 4)];
}

static const Term *random_leaf(Maker *maker, Shape shape) {
  if (maker->has_large_inputs && shape.kind == KIND_FLOAT && roll(&maker->dice, 5) == 0)
    return kept_term(random_difference(&maker->dice, shape.size));
  const Array *array = random_array(maker);
  if (array && is_same(array->shape, shape) && roll(&maker->dice, 2))
    return random_element(maker, array);
  for (int tries = roll(&maker->dice, 6) ? 6 : 0; tries > 0; tries--) {
    const Term *variable = random_variable(maker);
    bool is_vector = variable->shape.kind == KIND_FLOAT && variable->shape.size > 1;
    if (is_same(variable->shape, shape) && (!is_vector || roll(&maker->dice, 2))) return variable;
    if (is_vector && shape.kind == KIND_FLOAT) return swizzled(maker, variable, shape.size, true);
  }
  // No input is a uint, and constants alone would leave nothing for the shader to do.
  if (shape.kind == KIND_UINT && roll(&maker->dice, 2))
    return combined(maker, "u=i", "uint($0)", random_term(maker, an_int, 1), NULL);
  return random_constant(maker, shape);
}

static Shape shape_for(char letter, int size) {
  switch (letter) {
  case 'G':
  case 'V': return (Shape){KIND_FLOAT, size};
  case 'M': return (Shape){KIND_MATRIX, size};
  case 'D': return (Shape){KIND_FLOAT, 3};
  case 'd':
  case 'z':
  case 'p':
  case 'f': return (Shape){KIND_FLOAT, 1};
  case 'i': return (Shape){KIND_INT, 1};
  case 'u': return a_uint;
  case 'b': return (Shape){KIND_BOOL, 1};
  default: return (Shape){KIND_FLOAT, letter - '0'};
  }
}

static const Term *spelled(Maker *maker, Term term) {
  term.serial = ++maker->serial;
  term.text = replaced(term.rule->spelling, "$n", printed("%d", term.rule_size));
  for (int i = 0; i < MOST_ARGUMENTS && term.arguments[i]; i++)
    term.text = replaced(term.text, printed("$%d", i), term.arguments[i]->text);
  add_work(maker, term.shape.size * (strchr(term.rule->signature, 'M') ? term.rule_size * 2 : 1));
  maker->uses[term.rule - rules]++;
  return kept_term(term);
}

const Term *combined(Maker *maker, const char *signature, const char *spelling, const Term *a,
                     const Term *b) {
  const Rule *rule = rules;
  while (strcmp(rule->signature, signature) != 0 || strcmp(rule->spelling, spelling) != 0) rule++;
  int size = b ? b->shape.size : a->shape.size;
  return spelled(maker, (Term){TERM_RULE, .shape = shape_for(signature[0], size), .rule = rule,
                               .rule_size = size, .arguments = {a, b}});
}

// With no arguments yet.
static Term random_rule(Maker *maker, RuleGroup group) {
  Term term = {TERM_RULE, .rule = group.first + roll(&maker->dice, group.count)};
  int smallest = strpbrk(term.rule->signature, "VM") ? 2 : 1;
  term.rule_size = smallest + roll(&maker->dice, 5 - smallest);
  term.shape = shape_for(term.rule->signature[0], term.rule_size);
  return term;
}

static Shape argument_shape(const Term *term, int index) {
  return shape_for(term->rule->signature[2 + index], term->rule_size);
}

static int argument_count(const Term *term) { return (int)strlen(term->rule->signature) - 2; }

static const Term *random_argument(Maker *maker, const Term *term, int index, int depth) {
  Shape shape = argument_shape(term, index);
  switch (term->rule->signature[2 + index]) {
  case 'p': return position_part(maker);
  case 'd':
  case 'D': return kept_term(random_difference(&maker->dice, shape.size));
  case 'z': return kept_term(zero_difference(&maker->dice));
  default: return random_term(maker, shape, depth);
  }
}

static const Term *completed(Maker *maker, Term term, int depth) {
  for (int i = 0; i < argument_count(&term); i++)
    if (!term.arguments[i]) term.arguments[i] = random_argument(maker, &term, i, depth);
  return spelled(maker, term);
}

static RuleGroup random_group(Maker *maker, Shape shape) {
  if (shape.kind == KIND_UINT) return unsigned_rules;
  bool is_scalar = shape.size == 1;
  if (maker->has_unsigned && is_scalar && roll(&maker->dice, 4) == 0) return unsigned_rules;
  if (shape.kind != KIND_FLOAT) return safe_rules;
  int way = roll(&maker->dice, 3);
  if (way == 0) return arithmetic_rules; // these give an optimiser the most to do
  if (way == 1 && maker->takes_risks && !maker->sees_only_uniforms) return risky_rules;
  if (way == 1 && maker->has_large_inputs) return cancelling_rules;
  return safe_rules;
}

static const Term *random_operation(Maker *maker, Shape shape, int depth) {
  RuleGroup group = random_group(maker, shape);
  for (;;) {
    Term term = random_rule(maker, group);
    if (is_same(term.shape, shape)) return completed(maker, term, depth - 1);
  }
}

const Term *term_using(Maker *maker, const Term *used) {
  for (;;) {
    Term term = random_rule(maker, used->shape.kind == KIND_UINT ? unsigned_rules : safe_rules);
    int index = roll(&maker->dice, argument_count(&term));
    if (!is_same(argument_shape(&term, index), used->shape)) continue;
    bool is_last = term.shape.kind == KIND_FLOAT && term.shape.size <= 3;
    // A warp with structure spends its size on that, and seldom on a detour.
    if (!is_last && maker->has_structure && roll(&maker->dice, 8)) continue;
    term.arguments[index] = used;
    used = completed(maker, term, maker->has_structure ? 0 : 1);
    if (is_last) return used;
  }
}

const Term *random_call(Maker *maker, const Routine *routine, const Term *const *given, int depth) {
  Term term = {TERM_CALL, "", routine->result, .routine = routine};
  for (int i = 0; i < MOST_ARGUMENTS && routine->parameters[i]; i++) {
    if (given && given[i])
      term.arguments[i] = given[i];
    else
      term.arguments[i] = random_term(maker, routine->parameters[i]->shape, depth - 1);
    term.text = printed("%s%s%s", term.text, i ? ", " : "", term.arguments[i]->text);
  }
  term.text = printed("%s(%s)", routine->name, term.text);
  add_work(maker, routine->work);
  return kept_term(term);
}

const Term *random_term(Maker *maker, Shape shape, int depth) {
  if (depth <= 0 || roll(&maker->dice, 7) == 0) return random_leaf(maker, shape);
  for (int i = 0; i < maker->routine_count && !maker->sees_only_uniforms; i++) {
    const Routine *routine = maker->routines[i];
    if (routine->is_pure && is_same(routine->result, shape) && roll(&maker->dice, 5) == 0)
      return random_call(maker, routine, NULL, depth);
  }
  return random_operation(maker, shape, depth);
}

const Term *uniform_term(Maker *maker, Shape shape, int depth) {
  maker->sees_only_uniforms = true;
  const Term *term = random_term(maker, shape, depth);
  maker->sees_only_uniforms = false;
  return term;
}

const Term *position_part(Maker *maker) {
  return swizzled(maker, maker->visible[SLOT_POSITION], 1, true);
}
