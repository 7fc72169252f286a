// Which values get variables. One does if it is used twice, if its user would otherwise nest too
// deep, or if its user is in a loop and it is not. Every other value is folded into the statement
// that uses it.
#pragma once
#include "write/body.h"

// For each node. What a loop, a branch or a call gives has a name anyway, and is not marked.
const bool *condense(const Writer *writer);
