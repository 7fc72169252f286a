// What all the warps of a shader share. Each then has its own copy of layer.glsl.
//
// An engine's code fills in these variables. They are no struct, whose members some drivers hold in
// 16 bits.
highp vec3 warpcPosition, warpcNormal, warpcTangent;
highp vec2 warpcUv;
highp vec4 warpcColor;
highp mat4 warpcModel;
highp int warpcVertexID, warpcInstanceID;

// Two tangents and the normal before any warp, and what has become of those tangents since.
highp mat3 warpcRest;
highp mat2x3 warpcSteps;

highp vec3 warpcUnit(highp vec3 direction) {
  highp float square = dot(direction, direction);
  return square > 0.0 ? direction * inversesqrt(square) : vec3(0.0, 0.0, 1.0);
}

highp vec3 warpcAcross(highp vec3 up) {
  return cross(abs(up.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0), up);
}

void warpcStartSteps() {
  highp vec3 up = warpcUnit(warpcNormal);
  highp vec3 along = normalize(warpcAcross(up));
  warpcSteps = mat2x3(along, cross(up, along));
  warpcRest = mat3(along, warpcSteps[1], up);
}

void warpcTransform(highp mat4 matrix) {
  highp mat3 linear = mat3(matrix);
  highp mat3 cofactors =
    mat3(cross(linear[1], linear[2]), cross(linear[2], linear[0]), cross(linear[0], linear[1]));
  warpcPosition = (matrix * vec4(warpcPosition, 1.0)).xyz;
  warpcNormal = cofactors * warpcNormal;
  if (dot(linear[0], cofactors[0]) < 0.0) warpcNormal = -warpcNormal;
  warpcTangent = linear * warpcTangent;
  warpcSteps = linear * warpcSteps;
}
