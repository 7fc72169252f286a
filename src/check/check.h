// Names, types and overloads: turns the syntax tree into the typed tree.
#pragma once
#include "ir/aggregate.h"
#include "ir/inputs.h"
#include "ir/module.h"
#include "ir/type.h"
#include "syntax/includes.h"
#include "syntax/shader.h"

typedef enum {
  ROLE_PLAIN,
  ROLE_CONST,
  ROLE_RESULT,
  ROLE_UNIFORM,
  ROLE_ATTRIBUTE,
  ROLE_VARYING
} Role;

// A variable of the warp's own code, const or not.
static inline bool is_local_role(Role role) { return role == ROLE_PLAIN || role == ROLE_CONST; }
static inline bool is_interface_role(Role role) {
  return role == ROLE_UNIFORM || role == ROLE_ATTRIBUTE || role == ROLE_VARYING;
}

// What makes a function unfit for a warp, though it is valid GLSL.
typedef struct {
  Location location;
  const char *message;
} Refusal;

struct Variable {
  const char *name;
  const Type *type;
  Location location;
  Role role;
  int id;            // from 0, so that later stages can keep their own facts in arrays
  int input;         // its number among the inputs, or -1
  Expression *value; // a constant's value, or a uniform's default
  Function *setting; // returns what --set gave to a uniform
  // In a whole shader: what the input is in a warp's terms, as text, and as a function that returns
  // that.
  const char *meaning;
  Function *binding;
  bool is_from_engine; // rather than declared
  bool is_assignable;  // though it is an input
  bool is_own;         // --bind has said that it is only itself
  bool is_argument;    // of a Site
  const RangePragma *range;
  float step; // of a sampler's slope, or 0
  Refusal refusal;
  bool is_constant, is_read, is_written;
  bool is_reached;    // named by code that the warp can reach
  bool is_derived_by; // by a call of `derivative`
  bool is_flat;
  // An aggregate is no input, but has leaves, which are; see ir/aggregate.h.
  LIST(Variable *) leaves;
  const Leaf *leaf;      // for one of those
  const Variable *whole; // the same
  Location first_use;
  const char *key; // see syntax/key.h
};

typedef struct {
  Variable *variable;
  bool is_in, is_out;
} Parameter;

// One function's mention of another, or of an input.
typedef struct {
  Function *function;
  Variable *variable;
  Location location;
} Mention;

struct Function {
  const char *name;
  Location location;
  const Type *result;
  LIST(Parameter) parameters;
  Statement *body; // null until it is defined
  Function *next_overload;
  LIST(Mention) mentions;
  Refusal refusal;
  bool is_library, is_binding, moves_vertex;
  enum { UNSEEN, ON_PATH, FINISHED } visit;
  int id; // from the same series as the variables'
  const char *key;
};

// In a shader that comes back as itself, a call for which warpc must write the function.
typedef struct {
  SiteKind kind;
  const char *name;
  Location location;
  const Expression *call; // for SITE_FUNCTION, a copy whose arguments are inputs
  const Statement *item;  // of the top level, that it is first in
  // Where there is no call: the engine's variable that has the surface, and the name for its
  // normal.
  const Variable *surface;
  const char *normal;
  bool is_specialised; // for the constant that this one call gives it
} Site;

typedef struct {
  Function *main; // the top-level statements
  Variable *position, *offset;
  LIST(Variable *) inputs;             // by number; null for those that a warp cannot name
  LIST(Variable *) interface;          // the warp's own uniforms, attributes and varyings, in order
  bool is_named[INPUT_FIRST_DECLARED]; // by reachable code, after --set
  int id_count;
  const Program *program;

  // The rest is for a whole shader.
  const Variable *clip_position;
  bool is_for_three;
  bool mends;      // it comes back as itself, and its inputs are not bound
  bool lacks_call; // it is to come back, but does not call surfaceNormal
  const Variable *aliases[INPUT_FIRST_DECLARED]; // if it mends: its names for the mesh's data
  LIST(Site *) sites;
  bool names_pi, names_tau; // the language's own
} Checked;

typedef struct {
  const Includes *includes;
  WarpcStrings settings, bindings; // each is NAME=VALUE
  bool mends;
} CheckOptions;

#define WORLD_NORMAL_MATRIX "transpose(inverse(mat3(modelMatrix)))"
#define VIEW_NORMAL_MATRIX "transpose(inverse(mat3(viewMatrix * modelMatrix)))"
#define MODEL_VIEW "viewMatrix * modelMatrix"

// The first input that has this meaning, or null.
const Variable *variable_meaning(const Checked *checked, const char *meaning);

// The result is fit to lower only if there were no errors.
Checked *check(Context *context, Program *program, CheckOptions options);
