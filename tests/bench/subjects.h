// The warps that the benchmark measures.
#pragma once
#include "../support/mesa.h"

typedef struct {
  const char *name, *source;
} Subject;

Subject subject_at(const char *path);
Subject sines_of(int operations);
// The usual ones, then an entry with no name.
const Subject *subjects(void);
// Gives the warp's uniforms their default values.
void set_defaults(MesaRun *run, const Subject *subject);

// Warps of different shapes, whose source holds about this many operations.
const char *flat_sum(int operations);
const char *deep_chain(int operations);
const char *many_variables(int operations);
const char *many_functions(int operations);
