// The warps that the benchmark measures.
#pragma once
#include "../support/mesa.h"

typedef struct {
  const char *name, *source;
} Subject;

// The example warps, then stacked sine waves of three sizes, then an entry with no name.
const Subject *subjects(void);
// Gives the warp's uniforms their default values.
void set_defaults(MesaRun *run, const Subject *subject);

// Warps of different shapes, whose source holds about this many operations.
const char *stacked_sines(int operations);
const char *flat_sum(int operations);
const char *deep_chain(int operations);
const char *many_variables(int operations);
const char *many_functions(int operations);

// The values of --normals, in the order of the tables' columns.
enum { WITH_EXACT, WITH_DIFFERENCES, WITH_NONE, METHOD_COUNT };
extern const char *const normal_methods[METHOD_COUNT];
