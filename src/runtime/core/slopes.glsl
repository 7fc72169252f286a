// One warp's slopes: how they are read, and carried through a skin and through earlier warps. It is in
// every layer of a stack that has slopes anywhere.

#ifdef WARPC_SLOPES
#ifdef WARPC_WELD
const int warpcFirstSlope = 1;
#else
const int warpcFirstSlope = 0;
#endif
highp vec4 warpcSlopes[WARPC_SLOPES];
bool warpcIsFitted;
highp vec4 warpcTexel(highp int id, int index);

void warpcReadSlopes(highp int id) {
  for (int at = 0; at < WARPC_SLOPES; at++) warpcSlopes[at] = warpcTexel(id, warpcFirstSlope + at);
  warpcIsFitted = warpcSlopes[0].xyz != vec3(0.0);
  // Where nothing was fitted, any tangent will do. A short one leaves height maps their texel.
  if (!warpcIsFitted) warpcSlopes[0].xyz = 1e-6 * warpcAcross(warpcUnit(warpcNormal));
}

#if defined(WARPC_SKINNED) || defined(WARPC_FOLLOWS_STEPS)
// Takes the slopes through a blend of matrices. mesh/skin.warp has warpcSkin.
void warpcCarry(highp mat4 blend, highp mat4 joints[4], highp mat2x4 gains) {
  int first = 3;
  highp vec4 curvature = vec4(0.0);
  highp vec3 along;
  highp vec2 squaring;
#ifdef WARPC_CURVED
  first = 7;
  curvature = vec4(warpcSlopes[0].w, warpcSlopes[1].xyz);
#endif
  warpcSkin(warpcPosition, warpcUnit(warpcNormal), warpcSlopes[0].xyz, curvature, blend,
    joints[0], joints[1], joints[2], joints[3], gains[0], gains[1], along, curvature, squaring);
  warpcSlopes[0].xyz = along;
#ifdef WARPC_CURVED
  warpcSlopes[0].w = curvature.x;
  warpcSlopes[1].xyz = curvature.yzw;
#endif
  for (int at = first + 1; at < 4 * WARPC_SLOPES; at += 2) {
    highp vec2 pair = vec2(warpcSlopes[(at - 1) / 4][(at - 1) % 4], warpcSlopes[at / 4][at % 4]);
    warpcSlopes[at / 4][at % 4] = dot(squaring, pair);
  }
}
#endif

#ifdef WARPC_SKINNED
// With the blended matrix, and those of the first four joints.
void warpcFollowSkin(highp int id, highp mat4 blend, highp mat4 joints[4]) {
  int gains = warpcFirstSlope + WARPC_SLOPES;
  if (warpcIsFitted) warpcCarry(blend, joints, mat2x4(warpcTexel(id, gains), warpcTexel(id, gains + 1)));
}
#endif

#ifdef WARPC_FOLLOWS_STEPS
// Takes the slopes through all that has been done to the surface since they were read.
void warpcFollowSteps() {
  highp mat4 map = mat4(mat3(warpcSteps[0], warpcSteps[1], warpcUnit(warpcNormal)) * transpose(warpcRest));
  warpcCarry(map, mat4[4](map, map, map, map), mat2x4(0.0));
}
#endif
#endif

#ifdef WARPC_MOVES_STEPS
void warpcMoveSteps() {
  for (int warpcAt = 0; warpcAt < 2; warpcAt++) {
    highp vec3 warpcHere = warpcPosition, warpcUp = warpcUnit(warpcNormal), warpcAlong = warpcSteps[warpcAt];
    warpc_tangent(warpcHere, warpcUp, warpcAlong WARPC_ARGUMENTS);
    warpcSteps[warpcAt] = warpcAlong;
  }
}
#endif
