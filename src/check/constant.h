// Constant expressions, worked out while checking: lengths of arrays, indexes and cases.
#pragma once
#include "syntax/ast.h"

typedef struct Constants Constants;

Constants *constants_create(Context *context);
// The expression must be a checked, constant int.
int constant_int(Constants *constants, const Expression *expression);
void constants_destroy(Constants *constants);
