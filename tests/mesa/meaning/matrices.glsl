// Matrix constructors, operators and built-ins.
vec3 try_constructors(vec3 p) {
  mat2 small = mat2(p.x, 2, p.yz);
  mat4 grown = mat4(small), wide = mat4(vec4(p, 1), p.zyx, 3.0, p.xy, p.zz, vec4(-1, true, 4, 5));
  mat3x3 cut = mat3(wide), scaled = mat3(p.y);
  return (grown * vec4(p, 2)).xyw + cut * p + scaled[1] + vec4(small).wzy + vec3(wide[3]) +
         float(cut) + mat2x2(cut)[1].x;
}

vec3 try_operators(vec3 p) {
  mat3 a = mat3(p, p.yzx + 1.0, p.zxy * 2.0), b = mat3(1, 2, 3, -1, 0.5, 0, p);
  mat3 c = a * b - b * a / 2.0 + (1.0 - a) + a / (matrixCompMult(b, b) + 1.0);
  c *= -b;
  c += 0.5;
  c--;
  vec3 q = p;
  q *= a;
  return c * p + p * c * 0.5 + q;
}

vec3 try_inverses(vec3 p) {
  mat2 a = mat2(3.0) + outerProduct(p.xy, p.zx);
  mat3 b = mat3(4, p.x, 0, p.y, -5, 1, p.zx, 3);
  mat4 c = mat4(6.0) + outerProduct(vec4(p, 1), vec4(0.5, p.zxy)) + mat4(b) * 0.25;
  return vec3(inverse(a) * p.xy, determinant(a)) + 3.0 * inverse(b) * p + transpose(b)[0] +
         5.0 * (inverse(c) * vec4(p, 1)).wyz + (transpose(c) * vec4(1, p)).xzw +
         vec3(determinant(b) / 20.0, determinant(c) / 500.0, transpose(a)[0][1]);
}
