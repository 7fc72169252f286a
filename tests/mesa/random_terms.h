// Makes random expressions, for the statements of a random warp.
#pragma once
#include "dice.h"
#include "random_warp.h"

typedef struct {
  Dice dice;
  bool takes_risks, has_large_inputs;
  int *uses;
  int serial, slot_count;
  const Term *visible[MOST_SLOTS]; // the variables in scope
  int visible_count;
  const Routine *routines[4];
  int routine_count;
} Maker;

const char *shape_name(Shape shape);
Shape random_shape(Maker *maker);
// A null name gets a numbered one. The variable is not yet visible.
const Term *new_variable(Maker *maker, Shape shape, const char *name);
// A swizzle, component or column of a variable that can be assigned, or all of it.
const Term *random_part(Maker *maker, const Term *variable);
const Term *random_term(Maker *maker, Shape shape, int depth);
// A float, vec2 or vec3 that has `used` somewhere inside.
const Term *term_using(Maker *maker, const Term *used);
const Term *swizzled(Maker *maker, const Term *variable, int size, bool may_repeat);
// `first` is the first argument, or null for a random one.
const Term *random_call(Maker *maker, const Routine *routine, const Term *first, int depth);
// The rule with this spelling and signature, applied to two terms.
const Term *combined(Maker *maker, const char *signature, const char *spelling, const Term *a,
                     const Term *b);
const Term *constant_term(double value);
