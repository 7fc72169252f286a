// Structs, arrays, and indexes that are known only at run time.
struct Wave {
  vec2 direction;
  float heights[2];
  bool on;
};
struct Sea {
  Wave waves[2];
  mat2 turn;
  int count;
};

Wave flipped(Wave wave) {
  wave.direction = -wave.direction.yx;
  wave.on = !wave.on;
  return wave;
}

vec3 try_structs(vec3 p) {
  Wave first = Wave(p.xy, float[](p.z, 2.0), p.x > 0.0);
  Sea sea = Sea(Wave[2](first, flipped(first)), mat2(p, 1.0), 3);
  Sea copy = sea;
  int which = p.y > 0.0 ? 1 : 0;
  sea.waves[which].heights[1 - which] += 5.0;
  if (p.z > 0.25) sea = copy;
  sea.turn[which].y = float(sea.count++);
  Wave chosen = sea.waves[int(first.on)];
  struct Local { float a, b; } local = Local(p.x, p.y);
  return vec3(sea.turn * chosen.direction + local.b,
              chosen.heights[0] + 3.0 * chosen.heights[1] + float(sea.waves[0] == first) * 20.0);
}

const int SIZE = 2 * 2;
const vec2 corners[SIZE] = vec2[](vec2(0, 1), vec2(2, 3), vec2(-4, 5), vec2(6, -7));

float[3] sorted(float values[3]) {
  for (int i = 1; i < values.length(); i++)
    for (int j = 1; j < values.length(); j++) {
      vec2 pair = vec2(values[j - 1], values[j]);
      if (pair.x > pair.y) pair = pair.yx;
      values[j - 1] = pair.x;
      values[j] = pair.y;
    }
  return values;
}

void fill(out float values[SIZE], float start) {
  for (int i = 0; i < SIZE; i++) values[i] = start + float(i);
}

vec3 try_arrays(vec3 p) {
  float given[] = float[](p.x, p.y, p.z), bins[corners.length()];
  float[3] ordered = sorted(given);
  fill(bins, p.y);
  for (int i = 0; i < 3; i++) bins[int(p[i] * 1.5 + 2.0)] *= 2.0;
  int last = int(abs(p.x) * 3.0);
  return vec3(ordered[0] + 2.0 * sorted(given)[1] + float(ordered != given), corners[last][last / 2],
              bins[last] + bins[0] + given[2]);
}

vec3 try_indexes(vec3 p) {
  int i = int(p.x + 1.25), j = int(p.y + 1.25);
  mat3 m = mat3(p, p.yzx * 2.0, vec3(7, 8, 9));
  vec3 q = p;
  m[i][j] = -3.0;
  m[j].zx += q.xy;
  q[j] = m[2 - i][i];
  q.zyx[i] += 4.0;
  q.xz.y *= 2.0;
  return m * q + p.stp.bgr.yyx[j];
}
