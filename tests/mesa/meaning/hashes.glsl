// Hashes turn the last bit of a float into the first, so they show any change in rounding.
vec3 try_fractions(vec3 p) {
  vec3 q = fract((floor(p * 40.0) + 0.37) * vec3(0.1373, 0.2719, 0.0947));
  q += dot(q, q.zxy + 27.61);
  return fract((q.xyy + q.zzx) * q.yzx);
}

vec3 try_chains_of_constants(vec3 p) {
  vec3 q = p * 17.31 * 113.7 + 1000.3 - 999.1;
  return fract(q * 3.7 / 1.3 * 91.7 + (0.1 + 0.2) * 4097.0);
}

// The products pass 2^24, where floats no longer hold every whole number.
vec3 stirred(vec3 x) { return mod((x * 53.0 + 7.0) * x, 1021.0); }

vec3 try_polynomials(vec3 p) {
  vec3 cell = floor(p * 300.0);
  return stirred(stirred(stirred(cell) + cell.yzx) + cell.zxy) / 1021.0;
}

vec3 try_mixed_and_measured(vec3 p) {
  float blend = mix(p.x * 713.3, p.y * 291.7, 0.37);
  return fract(vec3(blend, dot(p, vec3(311.7, -127.9, 74.3)), length(p * 53.1)) * 1531.7);
}

// The hash feeds a comparison and an index, and its input also feeds smooth arithmetic.
vec3 try_decisions(vec3 p) {
  const float table[4] = float[](0.5, -2.0, 3.0, 7.0);
  float big = p.x * 0.7 * 1.9 * 7919.3;
  int index = int(abs(p.y * 1650.7 + 16384.1) * 977.0) % 4;
  return vec3(big * 1e-4, table[index], (big + 1e7) - big * 0.5 > big * 0.5 + 1e7 ? 1.0 : 0.0);
}
