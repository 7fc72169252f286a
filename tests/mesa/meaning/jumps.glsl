// Jumps whose conditions are known only at run time.
vec3 try_break_and_continue(vec3 p) {
  vec3 sum = vec3(0.0);
  int i;
  for (i = 0; i < 7; i++) {
    if (float(i) * 0.25 > p.x + 1.0) break;
    if (p.y > 0.0 && i % 2 == 1) continue;
    for (int j = 0; j < 3; ++j) {
      if (j == i) continue;
      if (p.z * float(j) > 0.5) break;
      sum.y += p.x + float(j);
    }
    sum.x += p.z;
  }
  return vec3(sum.xy, i);
}

vec3 try_while_and_do(vec3 p) {
  int steps = 0, turns = 0;
  float x = p.x + 1.0;
  while (steps < 6 && x < 3.0) {
    x = x * 1.5 + 0.125;
    steps++;
  }
  do {
    if (++turns == 2 && p.y > 0.0) continue;
    x -= p.z;
  } while (turns < 4 && x > 2.5);
  for (;;) {
    if (p.y < 0.0) break;
    break;
  }
  for (int k = 3; bool more = k > 0; k--) x += more ? p.y : 100.0;
  return vec3(x, steps, turns);
}

float search(vec3 p, out int visits) {
  visits = 0;
  for (int i = 0; i < 3; i++) {
    for (int j = 0; j < 3; j++) {
      visits++;
      if (p[i] > p[j] + 0.5) return p[i] - p[j];
    }
    if (p[i] < -0.75) return -1.0;
  }
  visits = -visits;
  return 2.0;
}

void limit(inout float x) {
  if (x < 0.0) return;
  x *= 2.0;
  if (x < 1.0) {
    x += 3.0;
    return;
  } else
    x -= 7.0;
}

vec3 try_early_returns(vec3 p) {
  int visits;
  float found = search(p, visits);
  limit(p.z);
  if (p.x > 0.5)
    if (p.y > 0.0) return p;
    else found += 10.0;
  return vec3(found, visits, p.z);
}

vec3 try_switch(vec3 p) {
  const int THIRD = 1 + 2;
  vec3 q = p;
  for (int i = 0; i < 3; i++) {
    switch (int(floor(p[i] * 3.0)) + 1) {
    case -2: return q * 2.0;
    case 0: q.x += 1.0;
    case 1:
    case 2:
      q.y += 2.0;
      if (p.z > 0.0) break;
      q.y *= 3.0;
    default: q.z -= 0.5; break;
    case THIRD: {
      float local = p.y * 4.0;
      q.z += local;
      continue;
    }
    }
    switch (i) {
    case 1: q = q.yzx;
    }
  }
  return q;
}

// A ray march: the loop's length depends on everything before it.
vec3 try_march(vec3 p) {
  float travelled = 0.0;
  bool hit = false;
  for (float i = 0.0; i < 8.0 && !hit; i += 1.0) {
    float gap = abs(p.x + travelled - 2.0) * 0.5;
    hit = gap < 0.1;
    travelled += gap;
  }
  return vec3(travelled, hit, p.y);
}
