// The table of options, from which the parser, --help and the npm package all work.
#pragma once
#include "cli/command.h"

// What the option is to the npm package's compile(), which takes `--no-validate` as `noValidate`.
typedef enum {
  USE_ANYWHERE,
  USE_OUTPUT, // `fragment: true` gives the text as the result's `fragment`
  USE_COMMAND_ONLY
} OptionUse;

typedef struct {
  const char *brief, *name; // "-t" and "--target"; either may be null
  const char *value;        // what it takes, or null
  // Gives false after saying what is wrong.
  bool (*apply)(Command *command, const char *value);
  const char *help;
  OptionUse use;
  const char *heading; // of the group in --help that starts here
} Option;

extern const Option command_options[]; // ends with no `apply`
