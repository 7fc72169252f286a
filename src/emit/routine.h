// The warp as code: statements for a shader's `main`, a splice, or functions.
#pragma once
#include "emit/interface.h"
#include "graph/normal.h"

typedef struct {
  Dialect dialect;
  int depth; // from 1
  Normals normals;
  double step;
  bool cites_source;
  const char *name;
} Manner;

typedef struct {
  Context *context;
  const Checked *checked;
  const Graph *warp;
  const bool *is_used;
  Manner manner;
  int operations; // in the largest routine so far
  double seconds_deriving;
} Emitter;

#define STEP_UNIFORM "uDifferenceStep"

// Changes `position` and `normal`, and leaves the normal at any length. Locals avoid `outer`.
const char *write_warp(Emitter *emitter, const Table *outer, bool *may_overflow);
const char *write_splice(Emitter *emitter, const Table *outer);
const char *write_functions(Emitter *emitter);
// A statement that gives a vec3 unit length or keeps it zero. The guard makes NaN and overflow
// zero.
const char *write_normalize(Emitter *emitter, const char *vector, bool is_guarded);
