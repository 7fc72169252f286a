// Loops that only the vertex bounds, large functions and tables.
// Not for GLSL ES 1.00.
vec3 try_counted(vec3 p) {
  vec3 sum = vec3(0.0);
  for (int i = 0; i < int(4.0 * p.x + 4.1); i++)
    for (int j = i; j >= 0; j--) {
      if (j == 2) continue;
      if (float(j) * p.y > 2.1) break;
      sum += 0.1 * sin(p.yzx * float(i + j));
    }
  return sum;
}

// The variables change all at once.
vec3 try_ring(vec3 p) {
  float a = p.x, b = p.y, c = p.z;
  int turns = int(3.0 * p.z + 4.1);
  do {
    float first = a;
    a = b;
    b = c + 0.25 * first;
    c = first;
  } while (--turns > 0);
  return vec3(a, b, c);
}

float search(float x, out int steps) {
  for (steps = 0;; steps++) {
    for (float y = x; y < 1.03; y += 0.5)
      if (y * x < -0.3) return y;
    if (x > 1.03) return 2.0 * x;
    x += 0.375;
  }
}

vec3 try_returns(vec3 p) {
  int first, second;
  float found = search(p.x, first) + search(p.y, second);
  return vec3(found, first, second);
}

// Each loop would never end where it is not reached.
float halvings(float x) {
  float count = 0.0;
  while (x < 1.03) {
    x *= 2.0;
    count++;
  }
  return count;
}

vec3 try_guarded(vec3 p) {
  vec3 result = vec3(p.x > 0.01 ? halvings(p.x) : -1.0, 0.0, 0.0);
  if (p.y < 0.01) return result;
  result.y = halvings(p.y);
  for (int i = 0; i < int(2.0 * p.z); i++) result.z += halvings(p.z);
  return result;
}

vec3 try_changing_condition(vec3 p) {
  int steps = 0;
  float x = p.x;
  while ((x += 0.375) < 1.03 && steps++ < 4) x += 0.125 * p.y;
  return vec3(x, steps, 0.0);
}

float energy;
vec2 swirl(vec2 v, inout float phase) {
  for (int i = 0; i < 6; i++) v += 0.2 * sin(1.3 * v.yx + phase) * cos(v - float(i));
  energy += dot(v, v);
  phase += 0.25;
  return v;
}

vec3 try_shared_function(vec3 p) {
  energy = 0.0;
  float phase = p.z;
  vec2 v = p.xy;
  for (int i = 0; i < 5; i++) v = 0.5 * swirl(v, phase) - 0.25 * swirl(p.yz, phase);
  return vec3(v, 0.1 * energy + phase);
}

struct Stop {
  float at;
  ivec2 step;
};
const int order[12] = int[12](7, 2, 11, 0, 5, 9, 3, 10, 1, 8, 6, 4);
const Stop stops[9] = Stop[9](Stop(0.5, ivec2(1, 2)), Stop(-1.0, ivec2(0, 3)), Stop(2.5, ivec2(4, 1)),
                              Stop(0.25, ivec2(2, 2)), Stop(1.5, ivec2(3, 0)), Stop(-0.5, ivec2(1, 1)),
                              Stop(3.0, ivec2(0, 0)), Stop(0.75, ivec2(2, 4)), Stop(-2.0, ivec2(3, 3)));

vec3 try_tables(vec3 p) {
  int i = order[int(5.0 * p.x + 5.6)];
  Stop stop = stops[order[(i + int(3.0 * p.y + 3.1)) % 12] % 9];
  return vec3(stop.at * p.z, stop.step);
}

// No one jump ends it for sure, but the two together do.
vec3 try_always_left(vec3 p) {
  int i = 0;
  do {
    if (p.y > 0.13) {
      p.x += 1.0;
    } else {
      p.z *= 2.0;
      break;
    }
    if (p.y > 0.13) break;
  } while (++i < int(4.0 * p.z));
  return p;
}
