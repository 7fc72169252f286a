// The derivative of each operation.
#pragma once
#include "ir/build.h"

// Where a rule is applied: result = operation(a, b, c).
typedef struct {
  Graph *graph;
  NodeId result, a, b, c;
} Operands;

typedef NodeId PartialRule(Operands at);

typedef enum {
  SLOPE_UNSTATED, // a row that was forgotten
  SLOPE_ZERO,     // flat, or not a float
  SLOPE_CHAINED,  // the sum of each operand's slope times its partial derivative
  // derive/forward.c has a function for each of these.
  SLOPE_OF_INPUT,
  SLOPE_OF_PRODUCT,
  SLOPE_OF_WAVE,
  SLOPE_IN_CELL,
  SLOPE_OF_ATAN,
  SLOPE_OF_EXTREME,
  SLOPE_OF_CLAMP,
  SLOPE_OF_LIFT,
  SLOPE_OF_CHOICE,
  SLOPE_OF_DOT,
  SLOPE_OF_COMPONENT,
  SLOPE_OF_PIN,
  SLOPE_OF_BRANCH,
  SLOPE_ALONG_MESH,
  SLOPE_OF_LINK // crosses into or out of a loop or a function: derive/links.c sets it
} SlopeKind;

typedef struct {
  SlopeKind kind;
  unsigned passes;          // a bit for each operand whose slope can reach the result's
  PartialRule *partials[3]; // by each operand; null where that is zero or not a product
} SlopeRule;

extern const SlopeRule slope_rules[OP_COUNT];

static inline bool passes_slope(const Node *node, int operand) {
  return node->scalar == SCALAR_FLOAT && (slope_rules[node->op].passes >> operand & 1);
}

// The slope of an inverse square root over its value.
NodeId relative_slope_of_rsqrt(Graph *graph, NodeId root);
