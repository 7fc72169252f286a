// Diagnostics as text: the place, the message, the source line and a caret.
#pragma once
#include "support/diagnostics.h"

const char *report_diagnostics(Arena *arena, Diagnostics diagnostics, bool in_color);

// Adds a string with its control characters replaced, so that it cannot steer a terminal.
void add_printable(Text *text, const char *string);
