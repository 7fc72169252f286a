// The command line, parsed.
#pragma once
#include "cli/record.h"
#include "warpc.h"

typedef struct {
  bool is_on_windows; // where '\' parts a path
  bool is_call;       // of the npm package's compile(), whose options come as arguments

  Arena *arena;
  Record *record; // or null
  WarpcOptions options;
  Strings inputs;         // paths, or "-"
  const char *expression; // of -e
  const char *output, *template, *fragment, *reflection, *precompute;
  const char *dependency_file;
  Strings dependency_targets;
  Strings definitions, folders, settings, bindings, dumps, textures;
  const char *name;
  enum { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER } color;
  bool has_target, has_shading, is_lit, writes_dependencies, only_checks, shows_statistics;
  bool skips_validation, shows_help, shows_version, prints_template, watches, serves_editor;
} Command;

// Gives false after saying what is wrong.
bool parse_command(Command *command, int argc, char **argv);
_Noreturn void exit_out_of_memory(void);
// The model and the images that the command line names.
Strings mesh_inputs(const Command *command);

// Prints "warpc: error: ...", with any control character made harmless. Gives false.
bool fail(const Command *command, const char *format, ...) PRINTF_LIKE(2, 3);
