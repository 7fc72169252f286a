// Runs warpc and other programs as a user would, and keeps what they print.
#pragma once
#include "testing.h"

// A list of strings that ends with a null.
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
  const char *const *arguments; // the first is the program, looked up on PATH
  const char *folder;           // where it runs; null for here
  const char *input;            // its standard input; null for none
} Command;

typedef struct {
  int status; // the exit code, or 128 + the signal that ended it
  char *output, *errors;
} Outcome;

// A program that hangs is ended by SIGALRM after five minutes.
Outcome run_command(Command command);
// Runs a script with sh. It finds the compiler as "$WARPC".
Outcome run_shell(const char *folder, const char *script);

// The compiler under test: the absolute path in the WARPC environment variable.
const char *warpc_path(void);
// Here the arguments are only those after the program's name.
Outcome run_warpc(Command command);
#define WARPC_IN(where, ...) run_warpc((Command){WORDS(__VA_ARGS__), .folder = (where)})

// What warpc writes for `source`, given flags that spaces separate. It must exit with 0.
char *compiled_warp(const char *source, const char *flags);
void assert_status(Outcome outcome, int status);
