// The whole compiler as one function: text in, text out. It has no state of its own, and touches
// no file but through `includes.read_file`.
#pragma once
#include "emit/routine.h"

typedef enum {
  TARGET_VERTEX,
  TARGET_FUNCTION,
  TARGET_SPLICE,
  TARGET_THREE,
  TARGET_P5,
  TARGET_BABYLON,
  TARGET_PREVIEW,
  TARGET_COUNT
} Target;

typedef struct {
  const char *name; // for messages and for finding includes
  const char *bytes;
  size_t length;
} InputText;

typedef struct {
  Target target;
  Dialect dialect; // one that the target has: see target_has_dialect
  int depth;       // 0 is as deep as every browser accepts
  enum { SPACE_AS_WRITTEN, SPACE_MODEL, SPACE_WORLD } space;
  Normals normals;
  double step; // of finite differences
  const char *name;
  Includes includes;
  Strings settings;   // NAME=VALUE
  InputText template; // with no bytes, the target's own
  enum { FRAGMENT_NONE, FRAGMENT_NORMAL, FRAGMENT_LIT } fragment;
  bool cites_source, skips_validation, hides_warnings, warnings_are_errors, in_color;
} Options;

// These are the exit codes too.
typedef enum { STATUS_DONE, STATUS_ERRORS, STATUS_TROUBLE, STATUS_REJECTED } Status;

typedef enum {
  PHASE_PARSE,
  PHASE_CHECK,
  PHASE_LOWER,
  PHASE_DERIVE,
  PHASE_EMIT,
  PHASE_VALIDATE,
  PHASE_COUNT
} Phase;

typedef struct {
  Status status;
  const char *diagnostics;
  const char *output, *fragment, *reflection; // only when done
  Strings included;                           // the paths that #include opened
  int source_operations, operations;          // before derivatives, and in the output
  double seconds[PHASE_COUNT];
  Context *context;
} Result;

Options default_options(void);
Result compile(const Options *options, InputText warp);
void result_free(Result *result);

const char *target_name(Target target);
bool target_has_dialect(Target target, Dialect dialect);
const char *target_template(Arena *arena, Target target);
