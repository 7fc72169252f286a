// The comments of -g.
#pragma once
#include "support/context.h"

// Adds a comment that shows the source line at the offset, unless that is the line in `*cited`.
void cite_line(Text *text, const Sources *sources, uint32_t offset, const char **cited);
