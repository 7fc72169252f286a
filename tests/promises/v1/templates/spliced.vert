#version 300 es
// A shader with its own #version around the statements of wave.warp.
in vec3 aPosition;
out vec3 vStart, vOffset, vByX, vByY, vByZ;
uniform float time, amount;

void main() {
  vec3 position = aPosition;
  {{splice}}
  vStart = position;
  vOffset = offset;
  vByX = dodx;
  vByY = dody;
  vByZ = dodz;
  gl_Position = vec4(position + offset, 1.0);
}
