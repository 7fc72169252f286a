// The numbers of a warp's inputs.
#pragma once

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
  INPUT_TANGENT, // a warp cannot name this one or the next
  INPUT_STEP,    // of finite differences
  INPUT_FIRST_DECLARED
};
