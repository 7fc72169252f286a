// Uniform blocks, and matrices that are not square.
struct Pin { vec3 place; float pull; vec2 sway[2]; };
layout(std140) uniform Frame {
  float time;
  vec2 gust;
  vec3 wind;
  bool is_calm;
  Pin pins[3];
  mat2x3 frame;
  uint seed;
};
layout(std140) uniform Shape { ivec3 cell; float weights[5]; Pin pin; mat4x2 fold; } shape;
uniform mat3x4 skin[2];

vec3 try_blocks(vec3 p) {
  int i = int(fract(3.3 * p.x + 0.017) * 3.0);
  vec3 q = p + time * wind + frame * gust + float(seed & 7u) + (is_calm ? 1.0 : 2.0);
  q += pins[i].pull * pins[i].place + pins[2].sway[i & 1].y;
  q.xy += shape.fold * (skin[i & 1] * p) + shape.pin.sway[1];
  return q + vec3(shape.cell) * shape.weights[i + 2];
}
