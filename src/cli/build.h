// Reads the inputs and calls the compiler.
#pragma once
#include "cli/deliver.h"

// Hands each input's result to the receiver, and gives the worst status.
WarpcStatus build(Command *command, Receiver *receive);
