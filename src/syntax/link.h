// Gives each name in the tree the key of what it means in its module; see key.h.
#pragma once
#include "syntax/preprocess.h"

void link_modules(Preprocessor *preprocessor);
