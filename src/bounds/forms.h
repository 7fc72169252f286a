// Intervals forget that two values are one: with x in [0, 1], `x - x` is in [-1, 1]. So each value
// is also followed as a sum, and as a polynomial, which know better for the shapes that are common.
#pragma once
#include "ir/graph.h"

// A term's value is a node, or for a negative number, what the `floor` of that number leaves out.
// So `x - floor(x)` is in [0, 1], and the corner of a simplex is near its point.
typedef struct {
  NodeId value;
  double factor;
} LinearTerm;

typedef struct {
  int count;
  LinearTerm *terms;
  bool has_cancelled; // in its last step, so the terms say more than the operands do
} Linear;

// `known` has those of the nodes before it.
Linear linear_form(const Graph *graph, NodeId id, const Linear *known, Arena *arena);
// a + factor * b. It has no terms if they would be too many.
Linear linear_sum(Linear a, double factor, Linear b, Arena *arena);

enum { MOST_DEGREE = 7 };

// In one value that lies in [0, 1], such as the place in a noise's cell, of which its fade is one.
typedef struct {
  NodeId variable; // 0 for a constant
  int degree;      // -1 if it is no such polynomial
  double factors[MOST_DEGREE + 1];
} Polynomial;

Polynomial polynomial_variable(NodeId id);
Polynomial polynomial_form(const Graph *graph, NodeId id, const Polynomial *known);
void polynomial_ends(const Polynomial *polynomial, double *low, double *high);
