// The statements of one function or splice, and what the files that write them share.
#pragma once
#include "ir/split.h"
#include "write/chains.h"
#include "write/namer.h"
#include "write/print.h"

typedef struct {
  enum { ASSIGNED, DECLARED, RETURNED } how;
  const char *name;
  const Type *type;
  const NodeId *parts;
  int input; // the input that it overwrites, or -1
} Output;

// A function that warpc writes for a routine to call.
typedef struct {
  const Callee *callee;
  const char *name;
  const Type *result; // null if the results go through parameters
  LIST(int) inputs;   // that are passed to it after its own parameters
} Helper;

typedef struct {
  const Graph *graph;
  const Language *language;
  int depth;
  bool cites_source;
  const Binding *inputs;
  Namer *namer;
  const char *prefix; // of the routine's functions
  Chains chains;
  bool copies_inputs;     // to variables of its own, since an operation has its operands' precision
  Helper *const *helpers; // by region
  const char *const *tables; // their names, by number
  const char **names;        // of the nodes; a helper's parameters are filled in
  LIST(Output) outputs;      // in the order that they are written
} Body;

// Whether an input that is written back keeps this component.
bool is_unchanged(const Graph *graph, Output output, int part);
void write_body(Text *text, const Body *body);

typedef struct {
  const Body *body;
  Arena *arena;
  Printer printer;
  Schedule schedule;
  const bool *has_variable; // see condense.h
  int *readers;             // of each carried value: the updates yet to be written that read it
  const char *cited;        // the line that the last comment showed
  int nesting;
} Writer;

// body.c
// Starts a line, after a comment that cites the source if that is asked for. 0 cites nothing.
void begin_statement(Writer *writer, uint32_t source);
const char *name_node(Writer *writer, NodeId id);
// `pattern` is the syntax's for a local or a variable.
void add_declaration(Writer *writer, const char *pattern, const Type *type, const char *name);
// `name = value`, or `name += ...` if the value is a sum with `old`.
void add_assignment(Writer *writer, const char *name, NodeId old, NodeId value);
// Steps out of a block, and writes its end.
void end_braces(Writer *writer, const char *end);
bool has_statements(const Writer *writer, const Block *block);
void write_block(Writer *writer, const Block *block);

// loop.c, branch.c, call.c
void write_loop(Writer *writer, const Construct *loop);
void write_branch(Writer *writer, const Construct *choice);
void write_call(Writer *writer, NodeId call);
