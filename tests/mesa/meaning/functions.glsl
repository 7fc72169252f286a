// Parameters, overloads, and side effects in the middle of expressions.
float counter = 0.0;
float next() { return counter += 1.0; }
bool noted(bool answer) {
  counter = counter * 2.0 + 1.0;
  return answer;
}

vec3 try_side_effects(vec3 p) {
  counter = 0.0;
  bool first = p.x > 0.0 && noted(p.y > 0.0);
  bool second = p.y > 0.25 || noted(first) ^^ noted(p.z > 0.0);
  float chosen = p.z > 0.0 ? next() : (second ? next() * 10.0 : -1.0);
  float last = (next(), next() + p.x);
  return vec3(counter, chosen, last);
}

vec3 try_increments(vec3 p) {
  vec3 before = p++;
  vec3 after = --p * 2.0;
  float a, b;
  a = b = p.y++;
  a *= b += 2.0;
  int i = 0;
  p[i++] += 3.0;
  p[++i] /= 4.0;
  p.zx -= p.xz;
  return before + after * a + p * b + float(i);
}

void swap(inout float a, inout float b) {
  float kept = a;
  a = b;
  b = kept;
}
void split(vec3 p, out vec2 flatPart, out float height) {
  p *= 2.0;
  flatPart = p.xz;
  height = p.y;
}
void addTwice(inout vec3 sum, const in vec3 amount) {
  sum += amount;
  sum += amount;
}

vec3 try_copy_in_and_out(vec3 p) {
  vec3 q;
  if (p.x > p.y) swap(p.x, p.y);
  split(p, q.zy, q[0]);
  addTwice(q, q);
  swap(q[p.z > 0.0 ? 0 : 1], p.z);
  return q + p;
}

float pick(float);
float pick(vec2 a) { return pick(a.x) - a.y; }
float pick(int a) { return float(a) * 100.0; }
float pick(bool a) { return a ? 7.0 : 8.0; }
float pick(float a[2]) { return a[1] * 3.0; }
float pick(void) { return 0.125; }
float pick(float a) { return a * 10.0; }

vec3 try_overloads(vec3 p) {
  return vec3(pick(p.xy) + pick(), pick(int(p.z * 2.0)) + pick(p.x > 0.0),
              pick(float[2](p.x, pick(pick(p.y)))));
}

const float scale = 3.0;
float scaled(float x) { return scale * x; }

vec3 try_scopes(vec3 p) {
  float scale = scale * p.x;
  float x = 1.0, y = x + 1.0;
  {
    float x = x + p.y;
    y *= x;
    { vec3 p = p.zxy; y += p.x; }
  }
  for (int x = 0; x < 2; x++) y += float(x);
  if (p.z > 0.0) { float y = 50.0; x += y; }
  float sin = sin(p.z), position = 2.0, offset = p.y, time = 4.0;
  return vec3(scaled(scale), x + y, sin * position + offset * time);
}
