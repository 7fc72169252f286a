// The preprocessor: from sources to a stream of tokens. preprocess.c reads files and directives,
// macro.c expands macros, condition.c works out #if, resolve.c finds files and glslify.c reads
// modules.
#pragma once
#include "syntax/ast.h"
#include "syntax/hooks.h"
#include "syntax/includes.h"
#include "syntax/module.h"

typedef struct {
  Lexer lexer;
  const char *identity;
  int conditions_before; // how many were open when the file began
  bool is_module;
} OpenFile;

typedef struct {
  Location location;
  bool is_taking, was_taken, has_else;
} Condition;

struct Preprocessor {
  Context *context;
  Program *program;          // takes the pragmas
  const ReadingHooks *hooks; // null for a warp
  const Includes *includes;
  Modules *modules;
  Table spellings, macros, opened, read_once;
  LIST(OpenFile) files;
  LIST(Condition) conditions;
  Tokens pending;     // from macros, the next one last
  Token previous;     // the last one that left the preprocessor
  Location directive; // the whole of the last one
  bool is_at_line_start;
  int macro_depth, tokens_seen;
  size_t bytes_read;
};

Preprocessor *preprocessor_create(Context *context, const Source *source, const Includes *includes,
                                  Program *program, const ReadingHooks *hooks);
Token next_expanded(Preprocessor *preprocessor);

// Between those files.
void open_file(Preprocessor *preprocessor, const char *path, WarpcFile file, Location location);
void open_definition(Preprocessor *preprocessor, const char *definition);
Location span_of(Tokens line);
// Reads "path", 'path', <path>, or a bare path with no space in it. Null if it is none of those.
const char *path_in_tokens(Preprocessor *preprocessor, Tokens tokens);
void count_bytes(Preprocessor *preprocessor, size_t count, Location location);
Token next_from_file(Preprocessor *preprocessor);
void count_token(Preprocessor *preprocessor, Location location);
void define_macro(Preprocessor *preprocessor, Token directive, Tokens line);
Tokens expand_tokens(Preprocessor *preprocessor, Tokens tokens);
bool is_defined(const Preprocessor *preprocessor, const char *name);
bool condition_holds(Preprocessor *preprocessor, Token directive, Tokens line);
void read_pragma(Preprocessor *preprocessor, Tokens line);
