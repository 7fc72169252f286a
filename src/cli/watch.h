// --watch. It polls, which is the same on every system and file system, and needs nothing more for
// a file that an editor replaces or one that is not there yet.
#pragma once
#include "cli/command.h"

_Noreturn void watch(const Command *command);
