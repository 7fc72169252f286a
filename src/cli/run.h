// From the arguments to the exit code.
#pragma once
#include "cli/command.h"

typedef WarpcStatus Action(Command *command, bool is_parsed);

// Gives the command an arena, parses the arguments into it, and then calls the action.
WarpcStatus run_command(Command command, int argc, char **argv, Action *action);
// Does what the command line asks for.
Action run_command_line;
