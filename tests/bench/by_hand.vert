{{version}}
// Finite differences as people write them: the warp three times. Use it with --normals none --name w,
// on a warp whose only input is the time.
in vec3 aPosition;
in vec3 aNormal;
out vec3 vNormal;
uniform mat4 uModelViewMatrix;
uniform mat4 uProjectionMatrix;
uniform mat3 uNormalMatrix;
uniform float time;

{{functions}}

void main() {
  vec3 across = normalize(cross(aNormal, abs(aNormal.y) < 0.7 ? vec3(0, 1, 0) : vec3(0, 0, 1)));
  vec3 moved = w_position(aPosition, time);
  vec3 first = w_position(aPosition + 0.001 * across, time) - moved;
  vec3 second = w_position(aPosition + 0.001 * cross(aNormal, across), time) - moved;
  vNormal = normalize(uNormalMatrix * cross(first, second));
  gl_Position = uProjectionMatrix * (uModelViewMatrix * vec4(moved, 1.0));
}
