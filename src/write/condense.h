// From a graph to statements. A value gets a variable if it is used twice, or if its user would
// otherwise nest too deep; every other value is folded into the statement that uses it.
#pragma once
#include "write/namer.h"
#include "write/print.h"

typedef struct {
  enum { ASSIGNED, DECLARED, RETURNED } how;
  const char *name;
  const Type *type;
  const NodeId *parts;
  int input; // the input that it overwrites, or -1
} Output;

typedef struct {
  const Graph *graph;
  const Language *language;
  int depth;
  bool cites_source;
  const Binding *inputs;
  Namer *namer;
  bool breaks_chains;   // see chains.h
  LIST(Output) outputs; // in the order that they are written
} Body;

void write_body(Text *text, const Body *body);
