// The table of options, from which both the parser and --help work.
#pragma once
#include "cli/command.h"

typedef struct {
  const char *brief, *name; // "-t" and "--target"; either may be null
  const char *value;        // what it takes, or null
  // Gives false after saying what is wrong.
  bool (*apply)(Command *command, const char *value);
  const char *help;
} Option;

extern const Option command_options[]; // ends with no `apply`
