// A three.js ShaderMaterial, with one call added: see ../shaders.md.
uniform float uTime;
varying vec3 vNormal;

void main() {
  vec3 displaced = position;
  displaced.z += 0.2 * sin(3.0 * position.x + uTime);
  vNormal = normalMatrix * surfaceNormal(displaced);
  gl_Position = projectionMatrix * modelViewMatrix * vec4(displaced, 1.0);
}
