// Uniforms of each kind, which a warp cannot fold.
uniform float time, amount;
uniform highp vec3 wind;
uniform mat3 turn;
uniform int count;
uniform bool enabled;

vec3 try_uniforms(vec3 p) {
  vec3 q = turn * p + wind[count] * time;
  for (int i = 0; i < 5; i++) {
    if (i > count) break;
    q += turn[i] * amount;
  }
  switch (count) {
  case 1: return p;
  case 2: q.x += float(7 / count + 7 % count);
  }
  return enabled ? q : -q;
}
