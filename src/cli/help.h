#pragma once
#include "support/arena.h"

const char *help_text(Arena *arena);
