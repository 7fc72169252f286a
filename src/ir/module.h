// A lowered warp: all that the later stages know of it. Nothing here points into the syntax tree.
#pragma once
#include "ir/aggregate.h"
#include "ir/graph.h"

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
  bool is_from_engine; // a whole shader has it without a declaration
  bool is_precomputed; // see precomputed.h
  bool is_argument;    // of a site
  const Leaf *leaf; // null unless it is part of an aggregate; its name is then made from the path
} Global;

typedef enum {
  SITE_NORMAL,  // surfaceNormal
  SITE_SLOPE,   // `gradient` and its kin
  SITE_FUNCTION // the library, `detach` and `withSlope`, which need only their arguments
} SiteKind;

// In a shader that comes back as itself, a call for which warpc must write the function.
typedef struct {
  SiteKind kind;
  const char *name;
  Location location;
  Location item;      // the start of the function or declaration that has the first call
  const char *normal; // if there is no call: the engine's variable that is to get the value
  const Type *result;
  LIST(const Type *) parameters;
  int first_result;    // in the graph; for a normal, the surface follows
  int first_input;     // for SITE_FUNCTION, whose arguments are inputs
  bool is_specialised; // a library function, for the constant that this one call gives it
} CallSite;

typedef struct {
  Graph *graph;          // its results are the position and the varyings
  LIST(Global) inputs;   // by number
  LIST(Global) varyings; // in the order of their results
  LIST(CallSite) sites;  // if there are any, their values are the results
  bool is_in_world, is_from_shader, is_from_godot;
  // For a shader that comes back as itself: whether it uses these without declaring them.
  bool names_pi, names_tau;
  const Source *source;
  struct {
    const char *shape; // null if the warp does not say
    double size;       // 0 if it does not
  } preview;
} Module;

// The engines' own names for such data.
static inline bool is_of_instance(const Global *input) {
  return input->is_from_engine &&
         is_listed("instanceMatrix instanceColor INSTANCE_CUSTOM", input->name);
}
static inline bool can_have_mesh_slope(const Global *input) {
  return input->qualifier == QUALIFIER_ATTRIBUTE && input->input != INPUT_POSITION &&
         !is_matrix(input->type) && !input->type->element && !is_of_instance(input);
}
// Whether it is one of the attributes that hold such slopes.
static inline bool holds_slopes(const Module *module, int input) {
  return module->graph->slopes && input >= module->graph->slopes->first_input;
}

// Sets `is_used` of each input.
void find_used_inputs(Module *module);
