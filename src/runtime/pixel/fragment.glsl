// The surface at a pixel, on its way through the warps: see vertex.glsl.
highp vec3 warpc0Normal, warpc0Tangent, warpc0Right, warpc0Up;
highp float warpc0Variance = 0.0;
in highp mat3 warpc0Last;
in highp float warpc0LastHand;

void warpc0Transform(highp mat3 map, highp float hand) {
  warpc0Normal = hand * (mat3(cross(map[1], map[2]), cross(map[2], map[0]), cross(map[0], map[1])) * warpc0Normal);
  warpc0Tangent = map * warpc0Tangent;
  warpc0Right = map * warpc0Right;
  warpc0Up = map * warpc0Up;
}

// The test is on the bits, so it catches NaN too.
highp vec3 warpc0UnitOr(highp vec3 direction, highp vec3 otherwise) {
  highp float square = dot(direction, direction);
  return floatBitsToUint(square) - 0x02000000u < 0x7c000000u ? direction * inversesqrt(square) : otherwise;
}

// Takes the engine's own tangent, bitangent and normal, and gives the pixel's.
highp mat3 warpc0Frame(highp vec3 tangent, highp vec3 bitangent, highp vec3 normal) {
  highp float hand = dot(cross(normal, tangent), bitangent) < 0.0 ? -1.0 : 1.0;
  normal = warpc0UnitOr(warpc0Normal, normal);
  tangent = warpc0UnitOr(warpc0Tangent, tangent);
  return mat3(tangent, hand * cross(normal, tangent), normal);
}

// Slope that is too fine to see scatters light, as roughness does: its variance adds to alpha squared.
highp float warpc0Roughness(highp float roughness) {
  roughness *= roughness;
  return sqrt(sqrt(min(roughness * roughness + warpc0Variance, 1.0)));
}

// The same for Blinn and Phong's exponent, for which alpha squared is 2 / (shininess + 2).
highp float warpc0Shininess(highp float shininess) {
  return max(2.0 / (2.0 / (shininess + 2.0) + warpc0Variance) - 2.0, min(shininess, 1.0));
}
