// Between the files that lower a whole shader. Its move is what happens to the vertex between its
// attribute and the camera.
#pragma once
#include "lower/lowerer.h"
#include "shader/checking.h"
#include "shader/factor.h"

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

// unbound.c
// Gives whether it has reported an error, with the flags that would say what the names are.
bool report_unbound_names(Lowerer *lowerer, const NodeId clip[4]);
void report_row_vectors(Lowerer *lowerer, Location location);
void warn_of_unknown_matrix(Lowerer *lowerer, const NodeId model[4], const char *likely);
// The first that has no meaning yet, and is not `other`; or null.
const Variable *likely_attribute(const Checked *checked, const Variable *other);

// advice.c
// Notes the first argument of `vec4(x, 1.0)`, which may be the only place where the moved vertex
// is.
void note_point(Lowerer *lowerer, const Expression *expression, Value value);
void note_point_variable(Lowerer *lowerer, const Variable *variable);
void report_missing_call(Lowerer *lowerer);
// How the shader's dialect declares a varying or an attribute.
const char *keyword_for(const Checked *checked, Role role);

// site_values.c
void note_slope_site(Lowerer *lowerer, const Expression *call, Value value, Value argument);
void set_site_results(Lowerer *lowerer);
// Adds notes on how to give the shader the mesh's normal.
void advise_on_normal(Lowerer *lowerer);
