// Nodes as expressions, with parentheses only where they are needed.
#pragma once
#include "ir/aggregate.h"
#include "write/language.h"

// How the output refers to an input.
typedef struct {
  const Type *type;
  const char *name;
  const char *companion; // of a texture: see Companion
  const Leaf *leaf;      // if it is reached through its struct, in place of the name
} Binding;

typedef struct {
  Text *text;
  const Graph *graph;
  const Language *language;
  const Binding *inputs;
  const char *const *tables; // their names, by number
  const char **names;        // of the nodes that have variables so far
  const bool *is_signed;     // see chains.h; may be null
  const bool *is_rounded;    // see rounded.h; the same
  const char *prefix;        // of the functions that the language's spellings call
  int channel;               // in a flat language: of the texel that is being read
} Printer;

static inline bool is_signed(const Printer *printer, NodeId id) {
  return printer->is_signed && printer->is_signed[id];
}

// Whether the node is written in place, with the operator that its operation usually has.
bool is_open_arithmetic(const Printer *printer, NodeId id);
void print_expression(Printer *printer, NodeId id);
// The negation of a condition.
void print_opposite(Printer *printer, NodeId id);
void print_constant(Printer *printer, Scalar scalar, double value);
// A scalar, or the constructor or swizzle that has these parts.
void print_value(Printer *printer, const Type *type, const NodeId *parts);
// Whether it is a lookup that prints its index more than once.
bool repeats_index(const Printer *printer, const Node *node);
// Whether a vector of these is a constant or a swizzle, and so no operation.
bool is_plain_vector(const Printer *printer, const NodeId *parts, int count);
