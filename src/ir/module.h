// A lowered warp: all that the later stages know of it. Nothing here points into the syntax tree.
#pragma once
#include "ir/aggregate.h"
#include "ir/routine.h"

// A uniform, attribute or varying.
typedef struct {
  const char *name;
  const Type *type;
  Qualifier qualifier;
  int input; // its number among the inputs, or -1 for a varying
  Location location, first_use;
  const double *default_values; // null if it has none
  bool has_range;
  double low, high;
  // Whether a caller of the functions passes it: a built-in that the warp names, or one of its own
  // that --set has not replaced. This rests on the text, so the optimiser never changes a
  // signature.
  bool is_parameter;
  bool is_used; // by the graph; for a leaf, if any of its aggregate is
  bool is_flat;
  const char *engine;  // that declares it for a whole shader, or null
  bool is_of_instance; // so it is constant on the surface
  bool is_precomputed; // see precomputed.h
  bool is_argument;    // a parameter or a local of the code that warpc writes for a whole shader
  // Of an attribute: the first of two inputs that hold its dFdx and its dFdy, or 0.
  int screen_slopes;
  bool feeds_jump;        // an attribute with screen slopes, but for the position and the normal
  bool is_for_each_pixel; // a varying that a fragment shader works out anew
  const Leaf *leaf; // null unless it is part of an aggregate; its name is then made from the path
} Global;

typedef struct {
  Graph *graph;          // its results are the position and the varyings
  LIST(Global) inputs;   // by number
  LIST(Global) varyings; // in the order of their results
  bool is_in_world, is_from_shader;
  bool has_pixel_normals;
  bool lacks_vertex_normals;   // for want of slopes that only the screen has
  bool accepts_missing_slopes; // by --slopes none
  const Source *source;
  struct {
    const char *shape; // null if the warp does not say
    double size;       // 0 if it does not
  } preview;
} Module;

static inline bool can_have_mesh_slope(const Global *input) {
  return input->qualifier == QUALIFIER_ATTRIBUTE && input->input != INPUT_POSITION &&
         !is_matrix(input->type) && !input->type->element && !input->is_of_instance;
}
// Whether it is one of the attributes that hold such slopes.
static inline bool holds_slopes(const Module *module, int input) {
  return module->graph->slopes && input >= module->graph->slopes->first_input;
}

// Whether a pixel's routine must first give the interpolated normal unit length.
static inline bool needs_unit_normal(const Module *module, RoutineKind kind) {
  return kind == ROUTINE_FOOTPRINT ||
         (kind == ROUTINE_PIXEL && module->inputs.items[INPUT_NORMAL].is_used);
}

// Sets `is_used` of each input.
void find_used_inputs(Module *module);
// For each input, whether the results of this graph rest on it.
bool *mark_read_inputs(const Module *module, const Graph *graph, Arena *arena);
