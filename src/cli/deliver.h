// Writes or checks what the compiler gave.
#pragma once
#include "cli/output.h"

enum { MOST_OUTPUTS = 8 };

// Fills in the product, and then each other text that an option asks for. Gives the count.
int list_outputs(const Command *command, const WarpcResult *result, OutputFile *files);

// Takes the result for one input, whether it is done or not. With no path, that was the text of -e.
typedef WarpcStatus Receiver(const Command *command, const char *path, const WarpcResult *result);
Receiver deliver;
