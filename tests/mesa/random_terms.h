// Makes random expressions, for the statements of a random warp.
#pragma once
#include "dice.h"
#include "random_warp.h"

typedef struct {
  Dice dice;
  bool takes_risks, has_large_inputs, has_unsigned;
  bool has_structure;      // long loops, costly branches, large functions and arrays
  bool may_run_unbounded;  // a loop may have a bound that is known only at run time
  bool is_unbounded;       // and one has
  bool may_end_early;      // by a `return` at the top level
  bool sees_only_uniforms; // in the term that is being made
  int routines_wanted;
  int *uses;
  int serial, slot_count;
  const Term *visible[MOST_SLOTS]; // the variables in scope
  int visible_count;
  const Array *arrays[MOST_SLOTS]; // likewise
  int array_count;
  const Routine *routines[4];
  int routine_count;
  double work; // about how many operations there would be, with everything unrolled and inlined
  int repeats; // how often the loops around this point could run it
} Maker;

static const Shape a_float = {KIND_FLOAT, 1}, an_int = {KIND_INT, 1}, a_uint = {KIND_UINT, 1},
                   a_bool = {KIND_BOOL, 1};

bool is_same(Shape a, Shape b);
const char *shape_name(Shape shape);
Shape random_shape(Maker *maker);
void add_work(Maker *maker, int work);

// Returns the first.
int new_slots(Maker *maker, int count);
// A null name gets a numbered one. The variable is not visible until it is shown.
Term *new_local(Maker *maker, Shape shape, const char *name);
void show(Maker *maker, const Term *variable);
// A swizzle, component or column of a variable that can be assigned, or all of it.
const Term *random_part(Maker *maker, const Term *variable);
const Term *swizzled(Maker *maker, const Term *variable, int size, bool may_repeat);
const Term *position_part(Maker *maker);

Term *kept_term(Term term);
const Term *constant_term(double value);
const Term *int_term(int value);
const Term *random_constant(Maker *maker, Shape shape);
const Term *random_term(Maker *maker, Shape shape, int depth);
// One that is the same for every vertex.
const Term *uniform_term(Maker *maker, Shape shape, int depth);
// A float, vec2 or vec3 that has `used` somewhere inside.
const Term *term_using(Maker *maker, const Term *used);
// The arguments are random where `given`, or its entry, is null.
const Term *random_call(Maker *maker, const Routine *routine, const Term *const *given, int depth);
// The rule with this spelling and signature, applied to two terms, or to one and a null.
const Term *combined(Maker *maker, const char *signature, const char *spelling, const Term *a,
                     const Term *b);
