// From a source to its syntax tree.
#pragma once
#include "syntax/ast.h"
#include "syntax/hooks.h"
#include "syntax/includes.h"

// A statement with a syntax error is reported and left in the tree as broken, and parsing goes on.
Program *parse(Context *context, const Source *source, const Includes *includes);
// The same, with what only a whole shader may have.
Program *parse_as_shader(Context *context, const Source *source, const Includes *includes,
                         Shader *shader, const ReadingHooks *hooks);
