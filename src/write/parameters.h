// The parameter list of a function, and the function around its statements.
#pragma once
#include "write/namer.h"
#include "write/print.h"

typedef struct {
  Text list;
  const Language *language;
  Namer *namer;
  Strings names; // so far
} Parameters;

// `pattern` is null for one that is only read. These give how the body refers to it.
const char *add_named_parameter(Parameters *parameters, const char *pattern, const Type *type,
                                const char *name);
const char *add_parameter(Parameters *parameters, const char *pattern, const Type *type,
                          const char *wanted);
// Binds the input to a new parameter, and a texture's sampler to another.
void add_input_parameter(Parameters *parameters, const char *pattern, Binding *input);
// The same, and a texture's size too.
void add_passed_input(Parameters *parameters, Binding *input);

// `result` is null if it has none.
void add_function(Text *text, Parameters *parameters, const char *name, const Type *result,
                  const char *statements);
