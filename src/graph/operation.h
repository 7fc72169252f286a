// The scalar operations, and the one table that every pass reads about them.
#pragma once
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
  OP_NOT, OP_AND, OP_OR, OP_SELECT, OP_TO_FLOAT, OP_TO_INT,

  // Vectors exist only on the way into or out of a call.
  OP_VECTOR,       // two to four scalars
  OP_COMPONENT,    // vector, constant index
  OP_DOT,          // vector, vector
  OP_TEXTURE,      // sampler, vector, level
  OP_TEXTURE_SIZE, // sampler
  OP_LOOKUP,       // a scalar of a uniform array's first element, and the element to read it from

  // These have slopes of their own, and are written out before printing.
  OP_EASE,       // smoothstep(0, 1, a)
  OP_SAFE_RSQRT, // inversesqrt(max(a, TINY))
  OP_IS_NONZERO, // abs(a) > 0, so false for NaN

  // These have the value of their first operand, and matter only to derivatives.
  OP_DETACH,
  OP_WITH_SLOPE,
  OP_PINNED,     // the value that --set gave to a uniform, and that uniform's input

  OP_COUNT
} Op;
// clang-format on

typedef int32_t NodeId; // 0 is no node
typedef struct Graph Graph;

// Where a derivative rule is applied: result = operation(a, b, c).
typedef struct {
  Graph *graph;
  NodeId result, a, b, c;
} Site;

typedef NodeId PartialRule(Site site);

enum {
  COMMUTES = 1 << 0,
  GIVES_BOOL = 1 << 1,
  JUMPS = 1 << 2,    // the last bit of an operand can change the result by much
  HAS_EDGE = 1 << 3, // the first operand has a domain, and rounding must not push it out
  ABSORBS = 1 << 4,  // can turn an infinite operand into a finite result
  STEEP = 1 << 5,    // the slope is huge at the edge of the domain
  MARKS = 1 << 6,    // only passes its first operand on
};

typedef struct {
  const char *spelling; // in GLSL: an operator or a function
  int cycles;           // a rough cost on a GPU, for choosing between graphs
  int traits;
  double (*value)(const double *operands);
  PartialRule *partials[3]; // by each operand; null where that is zero or not a product
} Operation;

extern const Operation operations[OP_COUNT];

// The slope of an inverse square root over its value.
NodeId relative_slope_of_rsqrt(Graph *graph, NodeId root);

// Roots and powers take their slope here rather than nearer to zero, which keeps it finite.
#define TINY ((double)1e-30F)
