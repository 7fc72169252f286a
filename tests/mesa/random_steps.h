// Makes the statements of a random warp.
#pragma once
#include "random_terms.h"

// Where a statement stands, and so what it may do.
typedef struct {
  int nesting;
  int first_writable; // an index into the visible variables
  bool writes_globals;
  bool may_break, may_continue;
  const Routine *routine; // null at the top level
} Place;

Step *kept_step(Step step);
// Links a step in, and returns where to link the next.
const Step **append(const Step **link, Step *step);
const char *text_of(const Step *steps);
const char *indented(const Step *steps);

Step *assignment(const Term *target, const Term *value);
// Declares a new variable with this value, and shows it.
Step *declaration(Maker *maker, const Term *value);
// Adds a share of the value to the target, or subtracts it.
Step *small_move(Maker *maker, const Term *target, double share, const Term *value);
// A small move by `used`, which must be a float or a vector, of something that may be written here.
// Null if there is nothing to move.
Step *move_by(Maker *maker, Place place, double share, const Term *used);
// A whole variable or an element that may be written here, or null.
const Term *random_target(Maker *maker, Place place);
Step *break_step(void);
// An `if` around a `break`, `continue` or `return`, or null.
Step *guarded_jump(Maker *maker, Place place);
Step *return_step(Maker *maker, const Routine *routine);

// `count` random steps whose variables stay visible.
const Step **add_steps(Maker *maker, Place place, int count, const Step **link);
// `count` random steps in a scope of their own, and then `last` unless it is null.
const Step *random_block(Maker *maker, Place place, int count, Step *last);
