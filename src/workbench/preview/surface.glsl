// How the preview shades. Its names have a prefix, as they share a shader with the warp's.
uniform vec3 warpcColor;
uniform bool warpcFaceted, warpcChecker, warpcChrome, warpcNormalAsColor;
uniform float warpcLineOpacity;
in vec3 vPosition;
in vec2 vTexCoord;
out vec4 warpcPixel;

vec3 warpcUnit(vec3 v) {
  float largest = max(abs(v.x), max(abs(v.y), abs(v.z)));
  return largest > 0.0 ? normalize(v / largest) : vec3(0);
}

float warpcSquares() {
  vec2 wave = sin(8.0 * 3.14159265 * vTexCoord);
  vec2 side = clamp(wave / max(fwidth(wave), 1e-6), -1.0, 1.0);
  return 0.5 + 0.5 * side.x * side.y;
}

// A studio that turns with the camera: sky, a warm key light, a cool fill and a rim.
vec3 warpcLit(vec3 albedo, vec3 normal) {
  vec3 toEye = -warpcUnit(vPosition);
  // Leaning with the view ray, the key light acts as a near lamp at any scale.
  vec3 key = warpcUnit(vec3(-0.55, 0.55, 0.65) + vec3(toEye.xy, 0));
  vec3 fill = normalize(vec3(0.85, -0.25, 0.35));
  vec3 light = mix(vec3(0.07, 0.03, 0.06), vec3(0.11, 0.11, 0.16), 0.5 + 0.5 * normal.y)
      + vec3(1.0, 0.97, 0.88) * pow(max(dot(normal, key), 0.0), 1.8)
      + vec3(0.12, 0.1, 0.22) * max(dot(normal, fill), 0.0);
  float facing = max(dot(normal, warpcUnit(key + toEye)), 0.0);
  float gloss = 0.45 * pow(facing, 120.0) + 0.04 * pow(facing, 14.0);
  // The glare of a light behind the mesh picks out ripples on surfaces seen at a slant.
  float behind = dot(reflect(-toEye, normal), normalize(vec3(0.25, 0.95, -0.3)));
  float glare = 0.2 * pow(max(behind, 0.0), 24.0);
  float rim = pow(max(1.0 - abs(dot(normal, toEye)), 0.0), 4.0);
  return pow(albedo * light + gloss + glare + rim * vec3(0.08, 0.1, 0.18), vec3(1.0 / 2.2));
}

// A bright edge that is one pixel soft, from -1 to 1 of `at`.
float warpcPanel(float at) { return clamp((1.0 - abs(at)) / max(fwidth(at), 0.02), 0.0, 1.0); }

// A mirror in the same studio: a horizon, and lamps whose straight edges show any flaw of the normal.
vec3 warpcMirror(vec3 tint, vec3 normal) {
  vec3 toEye = -warpcUnit(vPosition), ray = reflect(-toEye, normal);
  vec3 sky = mix(vec3(0.75, 0.72, 0.7), vec3(0.1, 0.17, 0.36), sqrt(abs(ray.y)));
  vec3 land = mix(vec3(0.015, 0.012, 0.02), vec3(0.2, 0.13, 0.1), ray.y * ray.y);
  vec3 light = mix(land, sky, warpcPanel(ray.y - 1.0 + 0.01));
  light += 1.5 * warpcPanel((ray.x + 0.62) / 0.09) * warpcPanel((ray.y - 0.4) / 0.3);
  light += vec3(1.0, 0.85, 0.6) * warpcPanel((ray.x - 0.3) / 0.4) * warpcPanel((ray.y - 0.72) / 0.06);
  float rim = pow(max(1.0 - abs(dot(normal, toEye)), 0.0), 5.0);
  return pow(light * mix(tint, vec3(1), rim), vec3(1.0 / 2.2));
}

void warpcShade(vec3 outward) {
  vec3 facet = warpcUnit(cross(warpcUnit(dFdx(vPosition)), warpcUnit(dFdy(vPosition))));
  vec3 normal = warpcFaceted ? facet : warpcUnit(gl_FrontFacing ? outward : -outward);
  bool collapsed = normal == vec3(0);
  vec3 albedo = pow(warpcColor, vec3(2.2));
  if (warpcChecker) albedo = mix(0.7 * albedo, 0.55 + 0.55 * albedo, warpcSquares());

  if (warpcLineOpacity > 0.0) warpcPixel = vec4(warpcLineOpacity);
  else if (warpcNormalAsColor) warpcPixel = vec4(collapsed ? vec3(0) : 0.5 + 0.5 * normal, 1);
  else if (warpcChrome) warpcPixel = vec4(warpcMirror(albedo, collapsed ? facet : normal), 1);
  else warpcPixel = vec4(warpcLit(albedo, collapsed ? facet : normal), 1);
}
