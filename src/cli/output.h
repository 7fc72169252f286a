// Writing files, whole or not at all.
#pragma once
#include "cli/command.h"

typedef struct {
  const char *path; // "-" for standard output
  const char *bytes;
  size_t length;
} OutputFile;

// The text may be null.
OutputFile text_file(const char *path, const char *text);

// On standard error. It allocates nothing.
void print_message(const char *text);

// Each gives false after saying what went wrong.

// No file is replaced until every one has been written beside its place.
bool write_outputs(const Command *command, const OutputFile *files, int count);
// Refuses an output that is one of the inputs, or that another output also names.
bool check_destinations(const Command *command, const OutputFile *files, int count, Strings inputs);
