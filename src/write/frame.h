// What stands around the functions of the function target, in languages that need something.
#pragma once
#include "ir/module.h"
#include "write/language.h"

// The parts of the language's own library that some code needs.
enum { NEEDS_DIVIDE = 1, NEEDS_BITS = 2, NEEDS_TEXTURE_SIZE = 4 };
int find_needs(const Graph *graph);

const char *frame_functions(const Module *module, const Language *language, const char *name,
                            const char *functions, int needs);
