// The numbers of a warp's inputs, and those that are built in.
#pragma once
#include "ir/type.h"

// The built-in inputs come first, in the order that function signatures list them.
enum {
  INPUT_POSITION,
  INPUT_NORMAL,
  INPUT_UV,
  INPUT_COLOR,
  INPUT_TIME,
  INPUT_MILLIS,
  INPUT_MOUSE,
  INPUT_RESOLUTION,
  INPUT_PIXEL_DENSITY,
  INPUT_MODEL_MATRIX,
  INPUT_CAMERA_POSITION,
  INPUT_VERTEX_ID,
  INPUT_INSTANCE_ID,
  INPUT_VIEW_MATRIX, // only a whole shader can read these two
  INPUT_PROJECTION_MATRIX,
  INPUT_TANGENT,
  INPUT_STEP, // of finite differences
  INPUT_FIRST_DECLARED
};

typedef enum { QUALIFIER_UNIFORM, QUALIFIER_ATTRIBUTE, QUALIFIER_VARYING } Qualifier;

typedef struct {
  const char *name, *type;
  Qualifier qualifier;
  bool is_hidden;   // a warp cannot name it
  bool is_in_frame; // part of the vertex that a routine changes, and so never a plain parameter
  bool is_from_gpu; // a shader has it without a declaration
} BuiltinInput;

extern const BuiltinInput builtin_inputs[INPUT_FIRST_DECLARED];

static inline bool is_builtin_input(int index) {
  return index >= 0 && index < INPUT_FIRST_DECLARED;
}
static inline bool is_transform(int index) {
  return index == INPUT_MODEL_MATRIX || index == INPUT_VIEW_MATRIX ||
         index == INPUT_PROJECTION_MATRIX;
}
// `time` and `millis` are one clock.
static inline bool is_clock(int index) { return index == INPUT_TIME || index == INPUT_MILLIS; }
