// Integer attributes, and the numbers of the vertex and the instance.
in int bone;
in uvec2 tile;

vec3 try_numbers(vec3 p) {
  return p + vec3(gl_VertexID % 7 + bone, gl_InstanceID * 3 - (gl_VertexID >> 2), tile.x ^ tile.y);
}
