// The matrices that place a model and its camera, as opposed to those that are part of its move.
#pragma once
#include "lower/lowerer.h"

// What a matrix is, by its meaning. A product has several of the first three.
enum {
  PROJECTS = 1 << 0,
  VIEWS = 1 << 1,
  PLACES_MODEL = 1 << 2,
  TURNS_NORMALS = 1 << 3,
  IS_KNOWN = 1 << 4, // as one of those, or as an inverse
  IS_UNKNOWN = 1 << 5
};

enum { MOST_PLACINGS = 6 };

// Matrices that have been applied to a point, from the outermost.
typedef struct {
  int inputs[MOST_PLACINGS];
  int count;
  bool has_row_vectors;
} Placement;

// 0 for an input that is no matrix, or that is surely part of the move.
int role_of_matrix(const Lowerer *lowerer, int input);
bool knows_model_matrix(const Lowerer *lowerer);
// By node, and by input, whether the roots rest on it.
uint8_t *mark_under(Lowerer *lowerer, const NodeId *roots, int count);
bool *inputs_under(Lowerer *lowerer, const NodeId *roots, int count);

// In each operand, with the others held.
static inline bool is_linear_operation(Op op) {
  if (has_trait(op, ARITHMETIC | GATHERS | MARKS | STRUCTURE)) return true;
  return op == OP_DOT || op == OP_MIX || op == OP_SELECT;
}

// Whether the point is the matrix times another, perhaps moved further.
bool is_placed_by(Lowerer *lowerer, int matrix, const NodeId point[3]);
// Of the matrices that are chosen, by input. Of a product and its factors, it takes the product.
Placement order_placement(const Lowerer *lowerer, const bool *is_chosen);
Placement placement_of_point(Lowerer *lowerer, const NodeId point[3]);

// -1 where it mirrors, and otherwise 1.
NodeId handedness(Graph *graph, Placement placement);
// These take the unit normal, or a unit tangent, of a placed surface back into the model's space.
void unplace_normal(Graph *graph, Placement placement, NodeId normal[3]);
void unplace_tangent(Graph *graph, Placement placement, NodeId tangent[3]);
void normalize_nodes(Graph *graph, NodeId direction[3]);
