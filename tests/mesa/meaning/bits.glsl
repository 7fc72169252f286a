// Unsigned integers, bit operations, bit casts and packing.
// Not for GLSL ES 1.00.
uniform uint seed;
uniform int count;

// Every bit shows in one of the three.
vec3 shown(uint x) { return vec3(x & 2047u, (x >> 11) & 2047u, x >> 22); }
vec3 shown(int x) { return shown(uint(x)); }
ivec3 cell(vec3 p) { return ivec3(floor(p * 64.0)); }

const uint GOLDEN = 0x9E3779B9u;
uint state = 017u;
uint next() { return state = state * 747796405U + 2891336453u; }

vec3 try_hash(vec3 p) {
  uvec3 v = uvec3(cell(p)) * 1664525u + seed;
  v.x += v.y * v.z;
  v ^= v.yzx >> 16u;
  v <<= ivec3(1, 2, 3);
  v |= 5u;
  v.y &= ~v.z;
  v.z >>= count;
  state = v.x;
  return shown(next() ^ v.y ^ v.z ^ next() * GOLDEN);
}

vec3 try_wrapping(vec3 p) {
  uint u = uint(cell(p).x) * GOLDEN, v = uint(cell(p).y) * 0x85EBCA6Bu | 1u;
  int i = int(u), least = cell(p).z << 31;
  uint sum = -u / 7u + -(v / 3u) + (0u - v) % 1000u + u / v + (u - v) * -v - -(u % 9u);
  sum++;
  return shown(sum) + shown(i * i + 2147483647 - (i >> 3) + -(least / 3) + abs(i) / 5);
}

vec3 try_bit_precedence(vec3 p) {
  ivec3 c = cell(p);
  int a = c.x & c.y | c.z ^ c.x & 0x55, b = c.x + 1 << 2 + count, d = (c.x | c.y) & (c.z ^ 3);
  return shown(a ^ b >> 1) + shown(~d * 3) + float((c.x & 1) == 0) + vec3(7 & c) + vec3(c | 8);
}

vec3 try_unsigned_relations(vec3 p) {
  uvec3 a = uvec3(cell(p)), b = a.yzx + 3u;
  uvec3 picked = min(a, b) ^ max(a, 9u) ^ clamp(b, 20u, 0xFFFFFFF0u);
  return shown(picked.x + picked.y - picked.z) + vec3(lessThan(a, b)) + 2.0 * float(a.x >= b.x) +
         4.0 * vec3(equal(a & 1u, uvec3(1))) + 8.0 * float(a != b) + 16.0 * vec3(bvec3(a & 2u));
}

vec3 try_unsigned_conversions(vec3 p) {
  uint large = uint(abs(p.x) * 8.0) * 0x10000000u;
  return vec3(float(large) * 1e-9, uint(p.y > 0.0), int(large) >> 28) + float(uint(3.9e9) >> 24);
}

vec3 try_indexes_and_cases(vec3 p) {
  const uint LENGTH = 1u << 2;
  float table[LENGTH] = float[](3.0, 5.0, 7.0, 11.0);
  uint u = uint(cell(p).x);
  vec3 q = vec3(table[u % LENGTH], p[u >> 31], table[2u]);
  switch (u & 3u) {
  case 0u: q.x += 1.0; break;
  case 3u: q.y += 2.0;
  default: q.z += 4.0;
  }
  for (uint i = 3u; i < 5u; i--) q.x += float(i);
  return q;
}

vec3 try_bit_casts(vec3 p) {
  vec3 q = floor(p * 64.0) + 0.3;
  uvec2 bits = floatBitsToUint(q.xy);
  return shown(bits.x ^ bits.y * 3u) + shown(floatBitsToInt(q.z) >> 4) +
         uintBitsToFloat(bits.x >> 9 | 0x3F800000u) + intBitsToFloat(floatBitsToInt(q) + (1 << 23));
}

vec3 try_packing(vec3 p) {
  vec3 q = floor(p * 64.0) / 50.0 + 0.0001;
  vec2 halves = (floor(p.xy * 64.0) + 0.5) * vec2(16.0, 1.0 / 4194304.0);
  return shown(packSnorm2x16(q.xy)) + shown(packUnorm2x16(q.yz)) + shown(packHalf2x16(halves));
}

vec3 try_unpacking(vec3 p) {
  uint bits = uint(cell(p).x) * GOLDEN;
  vec2 halves = unpackHalf2x16(bits & 0xBFFF83FFu) * vec2(16384, 1);
  return vec3(unpackSnorm2x16(bits), halves.x) + vec3(halves.y, unpackUnorm2x16(bits ^ seed));
}
