// Integers and booleans, and their vectors.
vec3 try_arithmetic(vec3 p) {
  ivec3 a = ivec3(p * 7.5), b = abs(a.yzx) + 1;
  ivec3 c = a / b + abs(a) % b * 10 - -a * 2;
  c += clamp(a, -2, 3) * sign(a.zxy) + max(a, b) - min(a, 1) + 20 / b;
  if (c.x > 0) c.x %= 3;
  c.yz /= 2;
  return vec3(c + 0x1F - 017);
}

vec3 try_conversions(vec3 p) {
  bvec3 nonzero = bvec3(p);
  ivec4 mixed = ivec4(p.xy * -3.75, nonzero.z, 2.9);
  return vec3(mixed) + vec3(nonzero) * 10.0 + vec3(bvec2(mixed.xy), int(-p.zyx * 2.0)) * 100.0 +
         float(mixed.w) + float(bool(mixed.x));
}

vec3 try_relations(vec3 p) {
  vec3 q = p.yzx;
  ivec3 a = ivec3(p * 2.0), b = a.zxy;
  vec3 sum = vec3(lessThan(p, q)) + 2.0 * vec3(lessThanEqual(p, q)) +
             4.0 * vec3(greaterThan(a, b)) + 8.0 * vec3(greaterThanEqual(a, b)) +
             16.0 * vec3(equal(p, q)) + 32.0 * vec3(notEqual(bvec3(a), not(bvec3(b))));
  sum.x += 64.0 * float(any(equal(a, b))) + 128.0 * float(all(bvec3(a)));
  sum.y += 64.0 * float(p.xy == q.xy) + 128.0 * float(a != b);
  sum.z += 64.0 * float(mat2(p, 1.0) == mat2(q, 1.0)) + 128.0 * float(p.x < 0.0 == p.y < 0.0);
  return mix(sum, -sum, greaterThan(p, vec3(0.25)));
}

vec3 try_precedence(vec3 p) {
  int n = int(p.x * 2.0) + 3;
  bool a = p.x > 0.0, b = p.y > 0.0, c = p.z > 0.0;
  float chain = a ? 1.0 : b ? 2.0 : c ? 3.0 : 4.0;
  return vec3(p.x - p.y - -p.z * +2.0 / (p.x + 3.0) / 4.0 * p.y - (p.y - p.z) + p.x / (2.0 / (p.y + 2.0)),
              float(a || b && c) + 2.0 * float(a ^^ b || c) + 4.0 * float(!a && b ^^ c) + 8.0 * chain,
              40 / n * n + 17 % n * 2 - n / 2 / 2);
}
