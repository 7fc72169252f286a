#version 400 core
// The true normal: central differences of the warp's positions, in double precision. It shares
// nothing with the compiler's derivatives. Use it with --normals none.
in vec3 aPosition;
in vec3 aNormal;
out vec3 vNormal;
{{declarations}}

// GLSL has these only for floats.
double sine(double x) {
  double turns = x * 0.15915494309189534LF;
  // Folded into a quarter turn each side of zero, where the series is good to 1e-9.
  x = 6.283185307179586LF * (abs(fract(turns - 0.25LF) - 0.5LF) - 0.25LF);
  // Not a loop, since Mesa takes minutes to unroll hundreds of them.
  double square = x * x;
  double tail = 1.0LF / 362880 - square * (1.0LF / 39916800 - square * (1.0LF / 6227020800.0LF));
  tail = 1.0LF / 6 - square * (1.0LF / 120 - square * (1.0LF / 5040 - square * tail));
  return x * (1.0LF - square * tail);
}

double exponential(double x) {
  double sum = 1.0LF;
  for (int n = 12; n > 0; n--) sum = 1.0LF + sum * x / (256 * n);
  for (int i = 0; i < 8; i++) sum *= sum;
  return sum;
}

#define sin sine
#define cos(x) sine((x) + 1.5707963267948966LF)
#define exp exponential
#define exp2(x) exponential((x) * 0.6931471805599453LF)
#define float double
#define vec2 dvec2
#define vec3 dvec3
#define vec4 dvec4

vec3 moved(vec3 position) {
  vec3 normal = aNormal;
  {{warp}}
  return position;
}

#undef vec3

void main() {
  dvec3 across = cross(dvec3(aNormal), abs(aNormal.y) < 0.7 ? dvec3(0, 1, 0) : dvec3(0, 0, 1));
  dvec3 tangents[2] = dvec3[](across, cross(dvec3(aNormal), across));
  dvec3 carried[2] = dvec3[](dvec3(0), dvec3(0));
  double reach = 1e-6LF * length(aPosition);
  // The instance is always 0. It stops Mesa from unrolling the loop, which compiles far slower.
  for (int i = gl_InstanceID; i < 4; i++) {
    double side = i < 2 ? 1.0 : -1.0;
    carried[i % 2] += side * moved(aPosition + side * reach * tangents[i % 2]);
  }
  vNormal = vec3(normalize(cross(carried[0], carried[1])));
  gl_Position = vNormal.xyzz;
}
