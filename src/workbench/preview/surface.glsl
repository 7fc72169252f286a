#version 300 es
// The preview's fragment shader. Its uniforms have a prefix, as they share a program with the warp's.
precision highp float;

uniform vec3 warpcColor;
uniform bool warpcFaceted, warpcChecker, warpcNormalAsColor;
uniform float warpcLineOpacity;
in vec3 vNormal, vPosition;
in vec2 vTexCoord;
out vec4 pixel;

vec3 unit(vec3 v) {
  float largest = max(abs(v.x), max(abs(v.y), abs(v.z)));
  return largest > 0.0 ? normalize(v / largest) : vec3(0);
}

float checker() {
  vec2 wave = sin(8.0 * 3.14159265 * vTexCoord);
  vec2 side = clamp(wave / max(fwidth(wave), 1e-6), -1.0, 1.0);
  return 0.5 + 0.5 * side.x * side.y;
}

// A studio that turns with the camera: sky, a warm key light, a cool fill and a rim.
vec3 lit(vec3 albedo, vec3 normal) {
  vec3 toEye = -unit(vPosition);
  // Leaning with the view ray, the key light acts as a near lamp at any scale.
  vec3 key = unit(vec3(-0.55, 0.55, 0.65) + vec3(toEye.xy, 0));
  vec3 fill = normalize(vec3(0.85, -0.25, 0.35));
  vec3 light = mix(vec3(0.07, 0.03, 0.06), vec3(0.11, 0.11, 0.16), 0.5 + 0.5 * normal.y)
      + vec3(1.0, 0.97, 0.88) * pow(max(dot(normal, key), 0.0), 1.8)
      + vec3(0.12, 0.1, 0.22) * max(dot(normal, fill), 0.0);
  float facing = max(dot(normal, unit(key + toEye)), 0.0);
  float gloss = 0.45 * pow(facing, 120.0) + 0.04 * pow(facing, 14.0);
  // The glare of a light behind the mesh picks out ripples on surfaces seen at a slant.
  float behind = dot(reflect(-toEye, normal), normalize(vec3(0.25, 0.95, -0.3)));
  float glare = 0.2 * pow(max(behind, 0.0), 24.0);
  float rim = pow(max(1.0 - abs(dot(normal, toEye)), 0.0), 4.0);
  return pow(albedo * light + gloss + glare + rim * vec3(0.08, 0.1, 0.18), vec3(1.0 / 2.2));
}

void main() {
  vec3 facet = unit(cross(unit(dFdx(vPosition)), unit(dFdy(vPosition))));
  vec3 normal = warpcFaceted ? facet : unit(gl_FrontFacing ? vNormal : -vNormal);
  bool collapsed = normal == vec3(0);
  vec3 albedo = pow(warpcColor, vec3(2.2));
  if (warpcChecker) albedo = mix(0.7 * albedo, 0.55 + 0.55 * albedo, checker());

  if (warpcLineOpacity > 0.0) pixel = vec4(warpcLineOpacity);
  else if (warpcNormalAsColor) pixel = vec4(collapsed ? vec3(0) : 0.5 + 0.5 * normal, 1);
  else pixel = vec4(lit(albedo, collapsed ? facet : normal), 1);
}
