// A graph as steps on registers, each of which holds one value for many vertices at once.
//
// Lanes never part. A mask says which of them matter: the arms of an `if` are both run unless none
// takes one, and a loop turns until none goes on, while the values of those that are done stand
// still. `while (x < 1) x *= 2;` is
//
//     0: going = mask             3: jump to 8 if none is going    6: x = new
//     1: test = x < 1             4: next = x * 2                  7: jump to 1
//     2: going = going && test    5: new = going ? next : x
#pragma once
#include "ir/graph.h"

enum { LANES = 256 };

// A bool is a float.
typedef union {
  _Alignas(64) float floats[LANES];
  int32_t ints[LANES];
  uint32_t uints[LANES];
  double precise; // for one vertex and any type, where the precision is double
} Register;

typedef enum {
  STEP_COMPUTE, // `op`, on the operands
  STEP_COPY,
  STEP_READ,         // what `node` reads: an input, an element, a table or a texture
  STEP_JUMP,         // to `target`
  STEP_JUMP_IF_NONE, // if the mask has no lane
  STEP_COUNT_TURN,   // of the loop `node`
  STEP_CALL,         // `target`
  STEP_RETURN
} StepKind;

enum { MOST_STEP_OPERANDS = 6 }; // a texture's coordinates and its offset

// Registers are by number. Number 0 is always zero.
typedef struct {
  StepKind kind;
  Op op;
  Scalar scalar, scalars[MOST_STEP_OPERANDS]; // of the result, and of the operands
  int result, mask, operands[MOST_STEP_OPERANDS];
  int target;
  const Graph *graph;
  const Node *node;
} Step;

typedef struct {
  int result;
  Scalar scalar;
  double value;
} Constant;

// It starts at step 0. A step's result is never one of its operands.
typedef struct {
  LIST(Step) steps;
  LIST(Constant) constants;
  int register_count;
  int mask;             // of the lanes that are to run
  const int *registers; // by node
} Tape;

// With `reuses`, a register is taken again once its value is no longer needed, which keeps a run in
// the cache. Only the graph's results then last.
Tape record_tape(const Graph *graph, Arena *arena, bool reuses);
