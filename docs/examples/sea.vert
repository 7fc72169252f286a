// A three.js ShaderMaterial that moves its vertices, and passes their normals on as they were.
uniform float uTime;
varying vec3 vNormal;

void main() {
  vec3 displaced = position;
  displaced.z += 0.2 * sin(3.0 * position.x + uTime);
  vNormal = normalMatrix * normal;
  gl_Position = projectionMatrix * modelViewMatrix * vec4(displaced, 1.0);
}
