// The names that every warp has, with their documentation.
#pragma once
#include "editor/glossary.h"

void add_builtin_words(Context *context, Glossary *glossary);
