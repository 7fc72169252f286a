// Takes a vertex through a warp. It follows the text that src/target/host.c writes for that warp,
// and glslang validates the two together.
//
// An engine's code fills in these variables, and calls warpcReadMesh and then warpcPoint,
// warpcSurface or warpcFrame. They are no struct, whose members some drivers hold in 16 bits.
highp vec3 warpcPosition, warpcNormal, warpcTangent;
highp vec2 warpcUv;
highp vec4 warpcColor;
highp mat4 warpcModel;
highp int warpcVertexID, warpcInstanceID;

highp vec3 warpcUnit(highp vec3 direction) {
  highp float square = dot(direction, direction);
  return square > 0.0 ? direction * inversesqrt(square) : vec3(0.0, 0.0, 1.0);
}

#ifdef WARPC_PADS
// The engine may give an attribute another size. It is then cut or padded, as WebGL would.
highp vec4 warpcPad(highp float given) { return vec4(given, 0.0, 0.0, 1.0); }
highp vec4 warpcPad(highp vec2 given) { return vec4(given, 0.0, 1.0); }
highp vec4 warpcPad(highp vec3 given) { return vec4(given, 1.0); }
highp vec4 warpcPad(highp vec4 given) { return given; }
#endif

void warpcEnterWorld() {
  highp mat3 linear = mat3(warpcModel);
  highp mat3 cofactors =
    mat3(cross(linear[1], linear[2]), cross(linear[2], linear[0]), cross(linear[0], linear[1]));
  warpcPosition = (warpcModel * vec4(warpcPosition, 1.0)).xyz;
  warpcNormal = cofactors * warpcNormal;
  if (dot(linear[0], cofactors[0]) < 0.0) warpcNormal = -warpcNormal;
  warpcTangent = linear * warpcTangent;
}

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
  highp vec3 up = warpcUnit(warpcNormal);
  warpcSlopes[0].xyz = cross(abs(up.y) < 0.9 ? vec3(0.0, 1e-6, 0.0) : vec3(1e-6, 0.0, 0.0), up);
#endif
  return false;
}

#ifdef WARPC_SKINNED
// With the blended matrix, and those of the first four joints. mesh/skin.warp has warpcSkin.
void warpcReadSkinnedMesh(highp int id, highp mat4 blend, highp mat4 joints[4]) {
  if (!warpcReadMesh(id, mat3(blend))) return;
#ifdef WARPC_SLOPES
  int gains = warpcFirstSlope + WARPC_SLOPES;
  int first = 3;
  highp vec4 curvature = vec4(0.0);
  highp vec3 along;
  highp vec2 squaring;
#ifdef WARPC_CURVED
  first = 7;
  curvature = vec4(warpcSlopes[0].w, warpcSlopes[1].xyz);
#endif
  warpcSkin(warpcPosition, warpcUnit(warpcNormal), warpcSlopes[0].xyz, curvature, blend,
    joints[0], joints[1], joints[2], joints[3], warpcTexel(id, gains), warpcTexel(id, gains + 1),
    along, curvature, squaring);
  warpcSlopes[0].xyz = along;
#ifdef WARPC_CURVED
  warpcSlopes[0].w = curvature.x;
  warpcSlopes[1].xyz = curvature.yzw;
#endif
  for (int at = first + 1; at < 4 * WARPC_SLOPES; at += 2) {
    highp vec2 pair = vec2(warpcSlopes[(at - 1) / 4][(at - 1) % 4], warpcSlopes[at / 4][at % 4]);
    warpcSlopes[at / 4][at % 4] = dot(squaring, pair);
  }
#endif
}
#endif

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
  highp vec3 side = warpcAlong;
  if (warpcUp != vec3(0.0)) warpcNormal = warpcUp;
  else side = cross(warpcNormal, warpcAlong);
  if (dot(side, side) > 1e-12) warpcTangent = warpcAlong;
}
