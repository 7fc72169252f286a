// The syntax tree as indented text, for --dump. Once it is checked, its types show too.
#pragma once
#include "syntax/ast.h"

void dump_program(Text *text, const Program *program);
