// What the checker's files share.
#pragma once
#include "check/builtins.h"
#include "check/check.h"
#include "check/constant.h"

typedef struct Symbol {
  const char *name;   // its key; see syntax/key.h
  Variable *variable; // or else
  const Type *type;
  Location location;
  int depth;
  struct Symbol *hidden;
} Symbol;

// The warp, the library and --set each have their own, and never see each other's.
typedef struct Names {
  Table symbols, functions;
  Variable *inputs[INPUT_FIRST_DECLARED]; // null for those that a warp cannot name
  LIST(Symbol *) declared;
  int depth;
} Names;

enum { BUILTIN_DEPTH = 0, TOP_DEPTH = 1 };

// About the innermost loop or switch.
typedef struct {
  bool can_continue, can_break, has_break;
} Jumps;

typedef struct {
  Aggregate *aggregate;
  LIST(Field) members; // so far, if they stand alone
  int end;             // of those, in bytes
} UniformBlock;

struct Checker {
  Context *context;
  Arena *arena;
  Program *program;
  Checked *checked;
  Constants *constants;
  Names *names, *library; // the library is null until it is first needed
  Table builtins;
  Signatures *signatures;   // of each built-in, listed when it is first called
  Table defined_later;      // the first function of each name in the warp, wherever it stands
  Table declared_elsewhere; // a location for each variable of the warp, in scope or not
  Table interface;          // the uniforms, attributes and varyings of all modules, by name
  Function *function;
  Refusal *refusal;              // where the next refusal goes
  LIST(Statement *) idle;        // statements that have no effect
  const Variable *hiding_result; // one of the warp's own that is named `offset` or `position`
  Jumps jumps;
  bool has_return;
  int continues;       // how many have been seen
  int complaints;      // also those that were muted or said before
  UniformBlock *block; // that is being declared, or null
  int member_count;    // of aggregates so far, towards the limit
  CheckOptions options;
  const Statement *item; // of the top level, in hand
};

// names.c
Names *names_create(Checker *checker);
// With no name in them yet.
Names *names_create_empty(Checker *checker);
void predeclare_input(Checker *checker, Names *names, int index);
void push_symbol(Checker *checker, Names *names, Symbol symbol);
void open_scope(Checker *checker);
void close_scope(Checker *checker);
Symbol *find_symbol(const Checker *checker, const char *name);
// Null unless it is a variable, or one that a whole shader's engine declares.
Variable *find_variable(Checker *checker, const Expression *name);
void declare_symbol(Checker *checker, Symbol symbol);
Variable *new_variable(Checker *checker, const char *name, Location location, const Type *type,
                       Role role);
// The built-in input of that name and type, even if it is hidden, or null.
Variable *find_builtin_input(const Checker *checker, const char *name, const Type *type);

// After a refusal, the rest of its function goes unchecked: errors there would be its echo.
static inline bool is_muted(const Checker *checker) { return checker->refusal->message != NULL; }
// These give the error type.
const Type *complain(Checker *checker, Location location, const char *format, ...)
    PRINTF_LIKE(3, 4);
const Type *refuse(Checker *checker, Location location, const char *message);
const Type *refuse_type(Checker *checker, Location location, const Type *type);
// "a vec3" or "an int".
const char *a_type(Checker *checker, const Type *type);

// Says that this unknown name has been reported, and need not be again.
void excuse(Checker *checker, const char *name);

// unknown.c
typedef enum { NAME_OF_VARIABLE, NAME_OF_FUNCTION, NAME_OF_TYPE } NameKind;
const Type *report_unknown(Checker *checker, const Expression *name, NameKind wanted);
// For `name = value`, where the declaration may be all that is missing.
const Type *report_unknown_target(Checker *checker, const Expression *name, const Type *value);
// For `Math.sin` and the like. Gives whether it reported one.
bool report_foreign_module(Checker *checker, const Expression *field);

// expression.c
const Type *check_expression(Checker *checker, Expression *expression);
// Gives whether the checked expression has the type, and marks an implicit conversion.
bool coerce(Expression *expression, const Type *type);
void check_condition(Checker *checker, Expression *condition);
void check_writable(Checker *checker, Expression *target);
// Gives false, after an error, if it is not a constant integer.
bool check_constant_int(Checker *checker, Expression *expression, const char *purpose,
                        int64_t *value);
// One part of a checked constant of integers.
int64_t constant_integer(Checker *checker, const Expression *expression, int part);
void hint_conversion(Checker *checker, const Type *from, const Type *to);

// access.c
const Type *check_field(Checker *checker, Expression *field);
const Type *check_index(Checker *checker, Expression *index);

// operator.c
const Type *check_chain(Checker *checker, Expression *chain);
const Type *check_unary(Checker *checker, Expression *unary);
const Type *check_assignment(Checker *checker, Expression *assignment);

// call.c, construct.c
// See screen_list in shader/reading.c.
static inline bool is_list(const Expression *value) {
  return value->kind == EXPRESSION_CALL && equal(value->left->text, "{");
}
const Type *check_call(Checker *checker, Expression *call);
const Type *check_construction(Checker *checker, Expression *call, const Type *type);

// typename.c
// The type that an expression spells, or null if it spells none.
const Type *spelled_type(Checker *checker, Expression *expression);
const Type *sized_array(Checker *checker, const Type *element, int length, Location location);
const Type *struct_type(Checker *checker, const Statement *definition);
const Type *specified_type(Checker *checker, Statement *declaration);
const Type *declared_type(Checker *checker, const Type *specified, Declarator *declarator);

// declaration.c, function.c, statement.c
void check_declaration(Checker *checker, Statement *declaration);
void declare_variable(Checker *checker, const Type *type, Role role, bool is_flat,
                      Declarator *declarator);
void add_input(Checker *checker, Variable *variable);
void check_function(Checker *checker, Statement *definition);
// Gives whether control can reach the end of the statement.
bool check_statement(Checker *checker, Statement *statement);
bool may_have_effect(const Expression *expression);

// commas.c
// For the operands before a chain's commas.
void warn_of_dropped_values(Checker *checker, const Expression *chain);
// For the last operand of a comma, in an expression whose value is not used.
void warn_of_dropped_end(Checker *checker, const Expression *expression);
// Gives whether the text of a --set has such a comma, which is an error.
bool report_comma_in_setting(Checker *checker, const Variable *uniform, const Source *source);

// interface.c
Variable *find_interface_variable(const Checker *checker, const char *name);
// Gives the variable that another module has declared with that name, or else this one.
Variable *share_interface_variable(Checker *checker, Variable *variable);

// aggregate.c
void check_block_declaration(Checker *checker, Statement *declaration);
// Makes the leaves of a uniform, if it is an aggregate or in a block.
void make_leaves(Checker *checker, Variable *uniform);
// Turns a checked `sea.height` into the name of that leaf. Leaves anything else as it is.
void name_leaf(Expression *expression);

// library.c
Function *find_library_function(Checker *checker, const char *name);
bool returns_position(const Expression *call);

// reach.c
// Notes that the function in hand names another, or an input.
void mention(Checker *checker, Mention what);
// Reports what the warp can reach and may not have. Gives whether any of it moves the vertex.
bool check_reach(Checker *checker);

// settings.c
void check_settings(Checker *checker);
// The text after NAME= in that option, as one statement; or null after an error.
Statement *parse_value(Checker *checker, const char *option, const char *name, const char *value);
void check_ranges(Checker *checker);
void check_steps(Checker *checker);
