// How the preprocessor reaches files and macros from outside. The compiler itself opens no file.
#pragma once
#include "support/bounds.h"
#include "support/text.h"
#include "warpc.h"

typedef struct {
  WarpcReader *read_file; // with none, no file is found
  void *user;
  WarpcStrings folders;
  WarpcStrings definitions; // NAME or NAME=VALUE
} Includes;
