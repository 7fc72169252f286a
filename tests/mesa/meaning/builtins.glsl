// Every maths built-in. The weights differ so that two mistakes cannot cancel.
vec3 try_angles(vec3 p) {
  return radians(p * 90.0) + degrees(p.yzx) / 50.0 + 2.0 * sin(3.0 * p) + 3.0 * cos(p.zxy * 5.0) +
         tan(p.yzx) + 0.5 * asin(p) + 0.25 * acos(p.zxy) + 0.75 * atan(4.0 * p) +
         0.375 * atan(p + 0.1, p.yzx);
}

vec3 try_hyperbolics(vec3 p) {
  return sinh(2.0 * p) + 0.5 * cosh(p.yzx) + 3.0 * tanh(4.0 * p.zxy) + 2.0 * asinh(3.0 * p) +
         1.5 * acosh(p.yzx + 2.0) + 0.75 * atanh(0.9 * p.zxy);
}

vec3 try_exponentials(vec3 p) {
  return pow(p + 1.5, 2.0 * p.yzx) + 0.5 * exp(p.zxy) + 2.0 * log(p + 1.25) + 0.75 * exp2(3.0 * p) +
         1.5 * log2(p.yzx + 1.5) + 3.0 * sqrt(p.zxy + 1.0) + 1.25 * inversesqrt(p + 1.125);
}

vec3 try_rounding(vec3 p) {
  vec3 whole, rest = modf(p.zxy * 2.75, whole);
  return floor(p * 3.0) + 2.0 * ceil(p.yzx * 3.0) + 3.0 * trunc(p * 5.0) + 5.0 * round(p * 2.25) +
         7.0 * roundEven(p.yzx * 5.0) + 0.5 * roundEven(p * 3.0) + 11.0 * fract(p * 1.5) +
         1.5 * whole + 13.0 * rest + 4.0 * mod(p * 3.0, 0.5) + 6.0 * mod(p, vec3(-0.25, 2, 0.125));
}

vec3 try_common(vec3 p) {
  vec3 q = p.yzx, r = p.zxy;
  return abs(p) + 2.0 * sign(q) + 3.0 * min(p, q) + 0.5 * min(r, 0.25) + 5.0 * max(p, r) +
         0.25 * max(q, p.x) + 7.0 * clamp(p, -0.5, 0.25) + 1.5 * clamp(p, q - 1.0, r + 1.0) +
         0.75 * mix(p, q, r) + 2.5 * mix(q, r, 0.25) + 4.0 * step(p, q) + 6.0 * step(0.5, r) +
         1.25 * smoothstep(-0.5, 0.75, p) + 3.5 * smoothstep(q - 1.5, r + 1.5, p) +
         mix(p, q, bvec3(true, false, p.x > 0.0)) + vec3(isnan(p)) + 2.0 * vec3(isinf(q));
}

vec3 try_geometry(vec3 p) {
  vec3 q = p.yzx + vec3(0.25, 3, -0.125), n = normalize(q);
  vec4 wide = vec4(p, 2);
  return length(p.x) + 2.0 * length(p.yz) + 0.5 * length(wide) + 3.0 * distance(p, q) +
         0.25 * distance(p.x, p.y) + dot(wide, wide.wzxy) + dot(p.x, p.z) + cross(p, q) +
         1.5 * normalize(wide).wxy + 0.75 * normalize(q.z) + 5.0 * faceforward(q, p, p.zxy) +
         2.5 * reflect(p, n) + 4.0 * refract(normalize(p + 0.2), n, 1.25) +
         vec3(reflect(p.xy, n.xy), refract(p.x, 1.0, 0.5));
}
