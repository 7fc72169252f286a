// A routine's graph as code: a function, or statements to go among a template's.
#pragma once
#include "ir/routine.h"
#include "write/ports.h"

typedef struct {
  const Language *language;
  int depth; // from 1
  bool cites_source;
  const char *name; // the prefix of a function and of its locals
  bool is_function;
  const Table *outer; // for statements: the names that their locals must avoid
  // For statements: whether there is a place for functions before them. If not, the graph must have
  // no calls, and its tables are local.
  bool takes_helpers_apart;
  const char *local_prefix;  // for a function: a shorter one for its locals; or null
  bool keeps_tangent_length; // so that the tangent is the Jacobian times the given one
} WriteOptions;

typedef struct {
  const char *text;
  const char *helpers; // the tables and functions, if those are taken apart
  bool may_overflow;   // the normal, which statements leave at any length
  int needs;           // see frame.h
} Code;

// Statements for ROUTINE_NORMAL change `position` and `normal`. Those for ROUTINE_JACOBIAN declare
// `offset`, `dodx`, `dody` and `dodz`. The graph must be legal in the language.
Code write_routine(const Module *module, const Graph *graph, RoutineKind kind,
                   WriteOptions options);

// What follows the prefix in the name of its function.
const char *routine_suffix(RoutineKind kind);

// Of the vector at that place among the results.
bool may_be_unbounded(const Graph *graph, int result);
// A statement that gives a vec3 unit length or keeps it zero. The guard makes NaN and overflow
// zero.
const char *write_normalize(Arena *arena, const Language *language, const char *vector,
                            bool is_guarded);
