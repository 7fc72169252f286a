// Constant expressions, worked out while checking: lengths of arrays, indexes and cases.
#pragma once
#include "syntax/ast.h"

typedef struct Constants Constants;

// Such as a division by zero.
typedef struct {
  Location location;
  const char *message;
} Fault;

Constants *constants_create(Context *context);
// One scalar of a checked, constant expression.
double constant_part(Constants *constants, const Expression *expression, int index);
// The first since the last call. Its message is null if there was none.
Fault take_constant_fault(Constants *constants);
void constants_destroy(Constants *constants);
