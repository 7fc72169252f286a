#version 450
// Finite differences in a fragment shader: the warp three times. It goes with the vertex shader of
// --normals pixel. Use it with --normals none --name w, on a warp whose only input is the time.
layout(location = 3) in vec3 vRestPosition;
layout(location = 4) in vec3 vRestNormal;
layout(location = 0) out vec4 fragColor;
layout(std140, set = 0, binding = 0) uniform Uniforms {
  mat4 uModelViewMatrix;
  mat4 uProjectionMatrix;
  mat3 uNormalMatrix;
  float time;
};

{{functions}}

void main() {
  vec3 up = normalize(vRestNormal);
  vec3 across = normalize(cross(up, abs(up.y) < 0.7 ? vec3(0, 1, 0) : vec3(0, 0, 1)));
  vec3 moved = w_position(vRestPosition, time);
  vec3 first = w_position(vRestPosition + 0.001 * across, time) - moved;
  vec3 second = w_position(vRestPosition + 0.001 * cross(up, across), time) - moved;
  fragColor = vec4(abs(normalize(uNormalMatrix * cross(first, second))), 1.0);
}
