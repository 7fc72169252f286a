// Takes a vertex through one warp. It follows vertex.glsl and the text that src/target/host.c writes
// for that warp, and then pads.glsl, slopes.glsl and weld.glsl. glslang validates them together.
//
// An engine's code calls warpcReadMesh for every warp that has it. Then, for each in turn, it calls warpcEnter,
// one of warpcPoint, warpcSurface and warpcFrame, and warpcLeave.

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
#ifdef WARPC_FOLLOWS_STEPS
  warpcFollowSteps();
#endif
#ifdef WARPC_WORLD
  warpcTransform(space);
#endif
  warpcStart = warpcPosition;
#ifdef WARPC_MOVES_STEPS
  warpcMoveSteps();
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
