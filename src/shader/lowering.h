// Between the files that lower a whole shader. Its move is what happens to the vertex between its
// attribute and the camera.
#pragma once
#include "lower/lowerer.h"
#include "shader/checking.h"
#include "shader/factor.h"
#include "shader/placement.h"

static inline Shader *lowered_shader(const Lowerer *lowerer) {
  return lowerer->checked->program->shader;
}

// The moved vertex in each space, in homogeneous coordinates.
typedef struct {
  bool is_found;
  bool is_made_in_world; // wholly or in part, so that it takes an inverse to say it in the model's
                         // space
  NodeId in[SPACE_COUNT][4];
} ShaderMove;

// move.c
// Reports what keeps it from finding one.
ShaderMove find_move(Lowerer *lowerer);
// Sets the graph's position, and perhaps replaces the graph.
void take_move(Lowerer *lowerer, Module *module, ShaderMove move);
Factors factor_input(Lowerer *lowerer, int matrix, int rows, const NodeId vector[4]);
// Of the statement that made it, or else of the entry.
Location location_of_vector(const Lowerer *lowerer, const NodeId vector[4]);
void report_direction(Lowerer *lowerer, const NodeId clip[4]);

// unbound.c
// Gives whether it has reported an error, with the flags that would say what the names are.
bool report_unbound_names(Lowerer *lowerer, const NodeId clip[4]);
void report_row_vectors(Lowerer *lowerer, Location location);
void warn_of_unknown_matrix(Lowerer *lowerer, const NodeId model[4], const char *likely);
// The first that has no meaning yet, and is not `other`; or null.
const Variable *likely_attribute(const Checked *checked, const Variable *other);

// site_values.c
void take_slopes(Lowerer *lowerer, const Expression *call, const Value *arguments, Value *result);
// Those of the library, on arguments that are inputs.
void work_out_functions(Lowerer *lowerer);
_Noreturn void refuse_move_by_drawn_normal(Lowerer *lowerer, const Node *node);

// mend/results.c
// Sets the graph's results, and the shader's second stage.
void plan_results(Lowerer *lowerer, Module *module);
