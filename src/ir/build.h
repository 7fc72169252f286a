// Constructors of nodes. They fold constants in 32 bits and apply only identities that keep the
// rounding, since a node does not yet know whether it will feed a `floor`.
//
// Nodes are printed in the order that they are made, and C leaves the order of arguments open. So
// at most one argument of a call may make a node, other than a constant.
#pragma once
#include "ir/graph.h"

NodeId constant(Graph *graph, Scalar scalar, double value);
NodeId input(Graph *graph, int index, int offset, Scalar scalar);
// A float that is known to be nearer to zero than other inputs, so its products need fewer guards.
NodeId bounded_input(Graph *graph, int index, int offset, float bound);
NodeId sampler_input(Graph *graph, int index, const Type *type, float step);
// Unused operands are 0.
NodeId apply(Graph *graph, Op op, const NodeId operands[MOST_OPERANDS]);

// The same for a node whose type is filled in, and its interval if that is given.
NodeId add_node(Graph *graph, const Node *node);

static inline NodeId apply3(Graph *graph, Op op, NodeId a, NodeId b, NodeId c) {
  return apply(graph, op, (NodeId[MOST_OPERANDS]){a, b, c});
}
static inline NodeId apply2(Graph *graph, Op op, NodeId a, NodeId b) {
  return apply3(graph, op, a, b, 0);
}
static inline NodeId apply1(Graph *graph, Op op, NodeId a) { return apply3(graph, op, a, 0, 0); }

static inline NodeId number(Graph *graph, double value) {
  return constant(graph, SCALAR_FLOAT, value);
}
static inline NodeId integer(Graph *graph, int value) { return constant(graph, SCALAR_INT, value); }
static inline NodeId unsigned_integer(Graph *graph, uint32_t value) {
  return constant(graph, SCALAR_UINT, value);
}
static inline NodeId boolean(Graph *graph, bool value) {
  return constant(graph, SCALAR_BOOL, value);
}
static inline NodeId negate(Graph *graph, NodeId a) { return apply1(graph, OP_NEGATE, a); }
static inline NodeId add(Graph *graph, NodeId a, NodeId b) { return apply2(graph, OP_ADD, a, b); }
static inline NodeId subtract(Graph *graph, NodeId a, NodeId b) {
  return apply2(graph, OP_SUBTRACT, a, b);
}
static inline NodeId multiply(Graph *graph, NodeId a, NodeId b) {
  return apply2(graph, OP_MULTIPLY, a, b);
}
static inline NodeId divide(Graph *graph, NodeId a, NodeId b) {
  return apply2(graph, OP_DIVIDE, a, b);
}
static inline NodeId scale(Graph *graph, double by, NodeId a) {
  return multiply(graph, number(graph, by), a);
}
static inline NodeId choose(Graph *graph, NodeId condition, NodeId then, NodeId otherwise) {
  return apply3(graph, OP_SELECT, condition, then, otherwise);
}
static inline NodeId clamp_between(Graph *graph, NodeId a, double low, double high) {
  return apply3(graph, OP_CLAMP, a, number(graph, low), number(graph, high));
}

// max(a, bound), or just `a` where it cannot be less.
NodeId at_least(Graph *graph, NodeId a, double bound);
// Keeps `a` from zero: see OP_LIFT. It is just `a` where that is positive.
NodeId lift(Graph *graph, NodeId a, double stand_in);
// The test that OP_LIFT makes.
NodeId is_positive(Graph *graph, NodeId a);
NodeId vector(Graph *graph, const NodeId *parts, int count);
NodeId component(Graph *graph, NodeId vector, int index);
NodeId sum_of_products(Graph *graph, const NodeId *a, const NodeId *b, int count);
void cross_product(Graph *graph, const NodeId a[3], const NodeId b[3], NodeId result[3]);
// An operation as simpler ones, step by step as GLSL defines it; 0 if it has no such definition.
NodeId write_out(Graph *graph, Op op, const NodeId *operands);
