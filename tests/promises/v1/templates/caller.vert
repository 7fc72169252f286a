{{version}}
// An engine's own shader around the functions of wave.warp.
in vec3 aPosition;
in vec3 aNormal;
in vec3 aTangent;
out vec3 vDepth;
out vec3 vPosition;
out vec3 vNormal;
out vec3 vTangent;
out vec3 vSameNormal;

{{functions}}

void main() {
  vDepth = {{name}}_position(aPosition, 0.75, 0.5);
  vec3 p = aPosition, n = aNormal, t = aTangent;
  {{name}}_tangent(p, n, t, 0.75, 0.5);
  vTangent = t;
  vSameNormal = n;
  p = aPosition;
  n = aNormal;
  {{name}}_normal(p, n, 0.75, 0.5);
  vPosition = p;
  vNormal = n;
  gl_Position = vec4(p, 1.0);
}
