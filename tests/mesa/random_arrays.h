// Makes the constant tables and local arrays of a random warp.
#pragma once
#include "random_terms.h"

// Each of these makes its array visible. A table gives its declaration.
const char *add_table(Maker *maker);
Step *array_declaration(Maker *maker);

// A visible one, or null if there is none.
const Array *random_array(Maker *maker);
// Its index is seldom a constant, and may be out of range.
const Term *random_element(Maker *maker, const Array *array);
