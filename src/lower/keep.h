// Keeping loops and functions. Each is first lowered once, on trial, with unknown values in place
// of those that it is given. If what comes out is small, or rests on constants that only unrolling
// or inlining would show, the trial is taken back.
#pragma once
#include "lower/lowerer.h"

// effects.c

enum {
  RETURNS = 1 << 0, // for a loop: from the function around it
  HAS_LOOP = 1 << 1,
  HAS_PARTIAL = 1 << 2,
  HAS_POWER = 1 << 3,
  HAS_WAVE = 1 << 4, // with the next, the makings of a hash
  HAS_WRAP = 1 << 5,
  HAS_CAMERA = 1 << 6,
  PICKS_SAMPLER = 1 << 7, // from an array, by an index that has to be known
};

typedef LIST(const Variable *) Variables;

// These count what it calls, and leave out the variables that it declares.
typedef struct {
  Variables used;    // that can change
  Variables written; // some of those
  int traits;
} Effects;

const Effects *effects_of_function(Lowerer *lowerer, const Function *function);
const Effects *effects_of_loop(Lowerer *lowerer, const Statement *loop);

// trial.c

typedef struct {
  int region;
  NodeId first; // that was made for it
  Frames frames;
  DiagnosticMark diagnostics_before;
  int assignments, moves, wanted_constants, unbounded_loops; // how many there were
} Trial;

// Opens a frame, in a new region. A function has a name, and a loop has none.
Trial begin_trial(Lowerer *lowerer, const char *function);
// Puts the variables back as they were.
void end_trial(Lowerer *lowerer, const Trial *trial);
// Takes back what was diagnostics_before and noted too.
void forget_trial(Lowerer *lowerer, const Trial *trial);
// The nodes of the trial that the roots need, in order.
NodeList find_needed(Lowerer *lowerer, const Trial *trial, NodeList roots, Arena *arena);
// In operations, with what it calls inlined and its loops unrolled.
double flat_size_of(const Lowerer *lowerer, NodeId id);

// turns.c

// One turn of a loop, as it was lowered on trial.
typedef struct {
  const Trial *trial;
  NodeList carried;
  NodeList onward; // for each of those, its next value if the loop goes on
  NodeId goes_on;  // before the turn
  NodeId is_left;  // during the turn, by a jump
} Turn;

typedef struct {
  int bound;       // on the number of turns, or -1 if none is known
  bool is_certain; // that it turns just so often
  bool is_stuck;   // nothing that it changes bears on whether it goes on
  double size;     // of a turn, in operations that unrolling would leave
  double folded;   // operations that unrolling would work out
  double picks;    // of those, the choices of an array's element
  bool must_fold;  // for the results to be those of unrolling
} Forecast;

Forecast forecast_loop(Lowerer *lowerer, const Turn *turn);
