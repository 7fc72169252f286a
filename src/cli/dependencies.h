// The dependency file of -MD, in the syntax that both Make and Ninja read.
#pragma once
#include "cli/command.h"

// The first `named` inputs are on the command line. Null, after an error, if a name cannot be
// written.
const char *dependency_rules(const Command *command, Strings inputs, int named);
