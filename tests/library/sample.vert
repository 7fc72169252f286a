{{version}}
in vec3 aPosition;
{{declarations}}

void main() {
  vec3 position = aPosition;
  vec3 normal = vec3(0.0, 0.0, 1.0);
  {{warp}}
  gl_Position = vec4(position, 1.0);
}
