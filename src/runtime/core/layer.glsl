// Takes a vertex through one warp. It follows vertex.glsl and the text that src/target/host.c writes
// for that warp, and glslang validates the three together.
//
// An engine's code calls warpcReadMesh for every warp. Then, for each in turn, it calls warpcEnter,
// one of warpcPoint, warpcSurface and warpcFrame, and warpcLeave.

#ifdef WARPC_PADS
// The engine may give an attribute another size. It is then cut or padded, as WebGL would.
highp vec4 warpcPad(highp float given) { return vec4(given, 0.0, 0.0, 1.0); }
highp vec4 warpcPad(highp vec2 given) { return vec4(given, 0.0, 1.0); }
highp vec4 warpcPad(highp vec3 given) { return vec4(given, 1.0); }
highp vec4 warpcPad(highp vec4 given) { return given; }
#endif

#if defined(WARPC_WELD) || defined(WARPC_SLOPES)
// See mesh/texture.js. What a vertex does not have is zero.
uniform highp usampler2D warpcMesh;

highp vec4 warpcTexel(highp int id, int index) {
  highp int side = textureSize(warpcMesh, 0).x;
  highp int stride = int(uintBitsToFloat(texelFetch(warpcMesh, ivec2(0), 0).x));
  if (id < 0 || index >= stride) return vec4(0.0);
  highp int at = 1 + stride * id + index;
  return uintBitsToFloat(texelFetch(warpcMesh, ivec2(at % side, at / side), 0));
}
#endif

#ifdef WARPC_WELD
const int warpcFirstSlope = 1;
#else
const int warpcFirstSlope = 0;
#endif
#ifdef WARPC_SLOPES
highp vec4 warpcSlopes[WARPC_SLOPES];
#endif

// For a vertex in model space, whose normal has gone through `linear`. Gives whether it has slopes.
bool warpcReadMesh(highp int id, highp mat3 linear) {
#ifdef WARPC_WELD
  highp vec3 welded = warpcTexel(id, 0).xyz;
  if (welded != vec3(0.0)) {
    warpcNormal = warpcUnit(linear * welded);
    warpcTangent -= warpcNormal * dot(warpcNormal, warpcTangent);
  }
#endif
#ifdef WARPC_SLOPES
  for (int at = 0; at < WARPC_SLOPES; at++) warpcSlopes[at] = warpcTexel(id, warpcFirstSlope + at);
  if (warpcSlopes[0].xyz != vec3(0.0)) return true;
  // Where nothing was fitted, any tangent will do. A short one leaves height maps their texel.
  warpcSlopes[0].xyz = 1e-6 * warpcAcross(warpcUnit(warpcNormal));
#endif
  return false;
}

#if defined(WARPC_SLOPES) && (defined(WARPC_SKINNED) || defined(WARPC_FOLLOWS_STEPS))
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
void warpcReadSkinnedMesh(highp int id, highp mat4 blend, highp mat4 joints[4]) {
  if (!warpcReadMesh(id, mat3(blend))) return;
#ifdef WARPC_SLOPES
  int gains = warpcFirstSlope + WARPC_SLOPES;
  warpcCarry(blend, joints, mat2x4(warpcTexel(id, gains), warpcTexel(id, gains + 1)));
#endif
}
#endif

// Takes the slopes through all that has been done to the surface since they were read.
void warpcFollowSteps() {
#ifdef WARPC_FOLLOWS_STEPS
  highp mat4 map = mat4(mat3(warpcSteps[0], warpcSteps[1], warpcUnit(warpcNormal)) * transpose(warpcRest));
  warpcCarry(map, mat4[4](map, map, map, map), mat2x4(0.0));
#endif
}

#ifdef WARPC_PLACED
uniform highp mat4 warpcSpace;
#endif
highp mat4 warpcEntry, warpcOwnModel;
highp mat3 warpcBefore;
highp mat2x3 warpcStepsBefore;
highp vec3 warpcStart;

// Takes the vertex to the warp's space. In the world, the warp carries its own slopes there.
void warpcEnter(highp mat4 space) {
  warpcEntry = space;
  warpcOwnModel = warpcModel;
  warpcBefore = mat3(warpcPosition, warpcNormal, warpcTangent);
  warpcStepsBefore = warpcSteps;
#ifdef WARPC_PLACED
  warpcTransform(space);
  warpcModel *= inverse(space);
#endif
  warpcFollowSteps();
#ifdef WARPC_WORLD
  warpcTransform(space);
#endif
  warpcStart = warpcPosition;
#ifdef WARPC_MOVES_STEPS
  for (int warpcAt = 0; warpcAt < 2; warpcAt++) {
    highp vec3 warpcHere = warpcPosition, warpcUp = warpcUnit(warpcNormal), warpcAlong = warpcSteps[warpcAt];
    warpc_tangent(warpcHere, warpcUp, warpcAlong WARPC_ARGUMENTS);
    warpcSteps[warpcAt] = warpcAlong;
  }
#endif
}

// Back to the mesh's space. A mesh that is scaled to nothing has no way there, and stays as it was.
void warpcLeave() {
  warpcModel = warpcOwnModel;
#if defined(WARPC_WORLD) || defined(WARPC_PLACED)
  highp mat3 linear = mat3(warpcEntry);
  if (determinant(linear) != 0.0) {
    highp mat3 back = inverse(linear);
#ifdef WARPC_WORLD
    warpcBefore[0] += back * (warpcPosition - warpcStart);
#else
    warpcBefore[0] = back * (warpcPosition - warpcEntry[3].xyz);
#endif
    warpcBefore[1] = warpcUnit(warpcNormal * linear);
    warpcBefore[2] = warpcUnit(back * warpcTangent);
    warpcStepsBefore = back * warpcSteps;
  }
  warpcPosition = warpcBefore[0];
  warpcNormal = warpcBefore[1];
  warpcTangent = warpcBefore[2];
  warpcSteps = warpcStepsBefore;
#endif
}

// Three ways to warp the vertex, from the cheapest up. Engines normalise the normal, the tangent and
// their cross product, so where one would be zero the incoming direction stays.
void warpcPoint() {
#ifdef WARPC_READS_NORMAL
  warpcPosition = warpc_position(warpcPosition, warpcUnit(warpcNormal) WARPC_ARGUMENTS);
#else
  warpcPosition = warpc_position(warpcPosition WARPC_ARGUMENTS);
#endif
}

void warpcSurface() {
  highp vec3 warpcUp = warpcNormal = warpcUnit(warpcNormal);
  warpc_normal(warpcPosition, warpcUp WARPC_ARGUMENTS);
  if (warpcUp != vec3(0.0)) warpcNormal = warpcUp;
}

void warpcFrame() {
  highp vec3 warpcUp = warpcNormal = warpcUnit(warpcNormal);
  highp vec3 warpcAlong = warpcTangent = warpcUnit(warpcTangent);
  warpc_tangent(warpcPosition, warpcUp, warpcAlong WARPC_ARGUMENTS);
  highp float square = dot(warpcAlong, warpcAlong);
  // This also catches NaN, whose bits are above those of any number.
  bool isSound = floatBitsToUint(square) < 0x7e967699u;
  warpcAlong = isSound ? warpcAlong * inversesqrt(max(square, 1e-37)) : vec3(0.0);
  highp vec3 side = warpcAlong;
  if (warpcUp != vec3(0.0)) warpcNormal = warpcUp;
  else side = cross(warpcNormal, warpcAlong);
  if (dot(side, side) > 1e-12) warpcTangent = warpcAlong;
}
