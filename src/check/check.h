// Names, types and overloads: turns the syntax tree into the typed tree.
#pragma once
#include "ir/aggregate.h"
#include "ir/inputs.h"
#include "ir/module.h"
#include "ir/type.h"
#include "syntax/ast.h"
#include "syntax/includes.h"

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
  const char *engine;  // that declares it for the shader, or null
  bool is_of_instance; // so it is constant on the surface
  bool is_affine;      // a matrix whose last row is known to be (0, 0, 0, 1)
  bool is_assignable;  // though it is an input
  bool is_own;         // --bind has said that it is only itself
  bool is_argument;    // a parameter or a local of the code that warpc writes for the shader
  bool is_in_buffer;   // a storage buffer, whose arrays may be of any length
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

typedef struct {
  Function *main; // the top-level statements
  Variable *position, *offset;
  bool declares_offset;                // so it may prove to be only a variable: see lower/offset.c
  Variable *last_value;                // in that case, takes the warp's last expression; or null
  LIST(Variable *) inputs;             // by number; null for those that a warp cannot name
  LIST(Variable *) interface;          // the warp's own uniforms, attributes and varyings, in order
  bool is_named[INPUT_FIRST_DECLARED]; // by reachable code, after --set
  int id_count;
  const Program *program;
  // For a shader that keeps its own names: those that it has for the mesh's data.
  const Variable *aliases[INPUT_FIRST_DECLARED];
} Checked;

typedef struct Checker Checker;

// Where a whole shader is checked otherwise than a warp. shader/checking.c fills these in.
typedef struct {
  void (*begin)(Checker *checker);
  // For a name that has no declaration; null if the engine does not declare it either.
  Variable *(*find_variable)(Checker *checker, const char *name, Location location);
  const char *(*advise_on_unknown)(Checker *checker, const char *name); // or null
  void (*note_call)(Checker *checker, Expression *call, const Type *result);
  void (*check_output_block)(Checker *checker, Statement *declaration);
  void (*adjust_variable)(Checker *checker, Variable *variable); // before it is checked
  void (*run_entry)(Checker *checker);                           // after the top level
  void (*finish)(Checker *checker);
} CheckingHooks;

typedef struct {
  const Includes *includes;
  WarpcStrings settings, bindings; // each is NAME=VALUE
  const CheckingHooks *hooks;      // null for a warp
  bool is_for_editor;
} CheckOptions;

// The files of the standard library, as they are embedded. Null after the last.
extern const char *const library_paths[];

// The result is fit to lower only if there were no errors.
Checked *check(Context *context, Program *program, CheckOptions options);
