// The scalar operations, and the table that says what each takes, gives and costs.
//
// Two more tables have a row for each: derive/rules.c for its slope, and write/language.c for its
// spelling. tests/unit/tables_test.c fails if a row is missing. The order here means nothing.
#pragma once
#include <stdbool.h>
#include <stdint.h>

// clang-format off
typedef enum {
  OP_CONSTANT, OP_INPUT,
  OP_NEGATE, OP_ADD, OP_SUBTRACT, OP_MULTIPLY, OP_DIVIDE,
  OP_SIN, OP_COS, OP_TAN, OP_ASIN, OP_ACOS, OP_ATAN, OP_ATAN2,
  OP_SINH, OP_COSH, OP_TANH, OP_ASINH, OP_ACOSH, OP_ATANH,
  OP_EXP, OP_EXP2, OP_LOG, OP_LOG2, OP_POW, OP_SQRT, OP_INVERSE_SQRT,
  OP_ABS, OP_SIGN, OP_FLOOR, OP_CEIL, OP_TRUNC, OP_ROUND, OP_FRACT, OP_MOD,
  OP_MIN, OP_MAX, OP_CLAMP, OP_MIX, OP_STEP,
  OP_LESS, OP_LESS_EQUAL, OP_EQUAL, OP_NOT_EQUAL, OP_IS_NAN, OP_IS_INFINITE,
  OP_NOT, OP_AND, OP_OR, OP_SELECT, OP_TO_FLOAT, OP_TO_INT, OP_TO_UINT,

  OP_REMAINDER, // of a division that rounds towards zero
  OP_BIT_NOT, OP_BIT_AND, OP_BIT_OR, OP_BIT_XOR, OP_SHIFT_LEFT, OP_SHIFT_RIGHT,
  // The same 32 bits as another type.
  OP_AS_INT, OP_AS_UINT, OP_FLOAT_TO_BITS, OP_BITS_TO_FLOAT,
  // Two floats into a uint, and the first of them back.
  OP_PACK_SNORM, OP_PACK_UNORM, OP_PACK_HALF, OP_UNPACK_SNORM, OP_UNPACK_UNORM, OP_UNPACK_HALF,

  // Vectors exist only on the way into or out of a call.
  OP_VECTOR,       // two to four scalars
  OP_COMPONENT,    // vector, constant index
  OP_DOT,          // vector, vector
  OP_TEXTURE,      // sampler, vector, level, and perhaps a constant vector: the offset in texels
  OP_TEXEL_FETCH,  // sampler, vector, level
  OP_TEXTURE_SIZE, // sampler
  OP_LOOKUP,       // a scalar of a uniform array's first element, and the element to read it from

  // These have slopes of their own, or are guards.
  OP_EASE,       // smoothstep(0, 1, a)
  OP_LIFT,       // a, or the constant b where a is not above zero
  OP_SAFE_RSQRT, // inversesqrt(lift(a, TINY))
  OP_ROOT,       // sqrt(a) as a * safeRsqrt(a), which its slope needs anyway
  OP_IS_NONZERO, // abs(a) > 0, so false for NaN
  OP_IS_FINITE,

  // These have the value of their first operand, and matter only to derivatives.
  OP_DETACH,
  OP_WITH_SLOPE,
  OP_ALONG_MESH, // the number of steps along one of the mesh's two tangents, and which
  OP_IN_CELL,    // a place inside a lattice's cell, and a vector of the lattice's coordinates
  OP_PINNED,     // the value that --set gave to a uniform, and that uniform's input

  // What `gradient` and `derivative` ask for: a value, then the number of an input and of its
  // component. derive/gradient.c replaces it.
  OP_PARTIAL,

  // Loops, calls, branches and tables that are kept: see structure.h.
  OP_CARRIED,   // its first value, its loop's region, a slot
  OP_LOOP,      // the condition on which it goes on, its region
  OP_EXIT,      // a loop, and one of its carried values
  OP_PARAMETER, // its function's region, a slot
  OP_ARGUMENT,  // the arguments before it, the slot of its parameter, a value
  OP_CALL,      // the last argument, the function's region
  OP_RESULT,    // a call, and a value in the function
  OP_RETURNED,  // a call, and the number of a result: see split.h
  OP_BRANCH,    // as OP_SELECT, but only the arm that is taken is worked out
  OP_TABLE,     // the number of a table, an index

  OP_COUNT
} Op;
// clang-format on

typedef enum { SCALAR_FLOAT, SCALAR_INT, SCALAR_BOOL, SCALAR_SAMPLER, SCALAR_UINT } Scalar;

static inline bool is_integer_scalar(Scalar scalar) {
  return scalar == SCALAR_INT || scalar == SCALAR_UINT;
}

typedef int32_t NodeId; // 0 is no node
typedef struct Graph Graph;
typedef struct Node Node;

// What a value can be. The hazards come from singular operations, such as a division by zero.
enum { MAY_BE_INFINITE = 1, MAY_BE_NAN = 2 };
typedef struct {
  float low, high;
  uint8_t hazards;
} Interval;

// A node, and the intervals of its operands.
typedef struct {
  const Graph *graph;
  const Node *node;
  Interval a, b, c;
} IntervalSite;

typedef Interval IntervalRule(const IntervalSite *site);

enum {
  COMMUTES = 1 << 0,
  ARITHMETIC = 1 << 1, // a sign, a sum, a product or a quotient
  JUMPS = 1 << 2,      // the last bit of an operand can change the result by much
  HAS_EDGE = 1 << 3,   // the first operand has a domain, and rounding must not push it out
  ABSORBS = 1 << 4,    // can turn an infinite operand into a finite result
  PICKS = 1 << 5,      // the result is the least or the greatest of its operands
  STEEP = 1 << 6,      // the slope is huge at the edge of the domain
  MARKS = 1 << 7,      // only passes its first operand on
  GATHERS = 1 << 8,    // only arranges values, and so does not count as an operation
  INTERNAL = 1 << 9,   // is gone before the graph is written
  STRUCTURE = 1 << 10, // is part of a loop or a call, and is written as a statement
  GIVEN = 1 << 11,     // its type and its interval do not follow from its operands
};

// A signature is the result, a colon and the operands, a letter each:
//
//     f, i, u, b   a float, an int, a uint, a bool
//     s            a sampler
//     v, c         a vector, and a component of the first operand
//     t, e         a texel of the sampler, and its extents as floats
//     I, N, A      an integer, a number, or any scalar: the same type throughout
//     ?            makes the operands after it optional
typedef struct {
  const char *name;
  const char *signature;
  int cycles; // a rough cost on a GPU, for choosing between graphs
  int traits;
  double (*value)(const double *operands); // null where the operands are not plain numbers
  IntervalRule *interval;
} Operation;

extern const Operation operations[OP_COUNT];

static inline bool has_trait(Op op, int traits) { return (operations[op].traits & traits) != 0; }
// The letters of the operands.
static inline const char *operand_types(Op op) { return operations[op].signature + 2; }

// The operation's value, wrapped to 32 bits if it is an integer. A float is not rounded.
double compute(Op op, Scalar result, const double *operands);

// At zero, roots and powers take their slope as if at this value, which keeps it finite and leaves
// room to multiply it. Every positive number that a GPU can hold has its true slope.
#define TINY ((double)1e-30F)
#define LEAST_POSITIVE ((double)1.2e-38F)
