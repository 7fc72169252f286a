// Every routine and target of one warp gives the same bits for the position. A depth pre-pass
// would otherwise cut holes in the colour pass.
#include "judge.h"

static const Build ways[] = {{POSITION_FUNCTION},
                             {NORMAL_FUNCTION},
                             {TANGENT_FUNCTION, .flags = "--depth 3"},
                             {NORMAL_FUNCTION, .normals = DIFFERENCES},
                             {VERTEX},
                             {VERTEX, .normals = UNCHANGED, .flags = "--depth 1"}};

static const char *made_invariant(const char *shader) {
  return replaced(shader, "void main()", "invariant vPosition;\nvoid main()");
}

static Warped run_invariant(const char *source, Build build, Mesh mesh) {
  build.scene = &plain_scene;
  build.edit = made_invariant;
  return run_warp(source, &build, mesh);
}

static void assert_same_bits(const char *source, const Build *builds, int count) {
  Mesh mesh = box_mesh(0, 400, 1);
  Warped first = run_invariant(source, builds[0], mesh);
  for (int way = 1; way < count; way++) {
    Warped other = run_invariant(source, builds[way], mesh);
    for (int i = 0; i < mesh.count; i++) {
      Vec3 got = other.after[i].position, expected = first.after[i].position;
      if (is_finite(expected) && norm(minus(got, expected)) != 0)
        fail_at_vertex(&other, i, "position", got, expected);
    }
  }
}

static const char *const warps[] = {
    "offset.y = 0.1 * sin(20 * length(position.xz) - 3 * time) / (1 + length(position.xz));",
    "offset = position * exp(-dot(position, position)) * 0.3 * time;",
    "offset = 0.3 * pow(position.zxy, vec3(2, 3, 4)) + 0.2 * pow(abs(position), vec3(1.5));",
    "vec3 q = position + 2; offset = 0.05 * (pow(q, q.yzx) + exp(q) + exp2(q.yzx) + sqrt(q.zxy));",
    "float x = position.y; for (int i = 0; i < 20; i++) x -= 0.02 * x * x * x; offset.x = x;",
    "position = twist(bend(position, vec3(0, 1, 0), vec3(1, 0, 0), 0.7), vec3(1, 2, 3), time);",
    "offset = normalize(position) * 0.1 * fbm(2 * position + time, 2);",
    ("for (int i = 0; i < 9 * position.x; i++) offset += 0.1 * sin(position + offset.yzx + time + "
     "i) * position.y * time * i;"),
    ("for (int i = 0; i < 2; i++) position += 0.1 * vec3(noise(position), noise(position + 3), "
     "noise(position + 7));"),
    "if (time > 0) offset.y = noise(position) + position.x + position.y + position.z;",
    "offset = 0.1 * gradient(sin(3 * position.x) * length(position.yz));",
    // Two constants, in a product that only the slope gives a variable.
    ("vec2 q = withSlope(detach(position.xy / 2), position.xy / 2);"
     "offset.z = 0.3 * sin(6 * q.x + time) * q.y;"),
    ("float t = 6 * fract(position.y) * position.z;"
     "offset.y = 1.3 * (withSlope(detach(t), t) * abs(position.y));"),
    // The product's own sign must not cancel the one that holds its order.
    ("float z = detach(position.z), t = 6 * position.y * (position.x - (1.3 * position.x * "
     "position.x - z));"
     "offset.y = withSlope(detach(tanh(z * t)), tanh(z * t));")};

static void is_the_same_in_every_routine(void **state) {
  assert_same_bits(*state, ways, LENGTH_OF(ways));
}

// The host adds a splice's offset to the position.
static void a_splice_agrees_where_the_warp_only_adds(void **state) {
  (void)state;
  const Build builds[] = {{VERTEX}, {SPLICE}};
  for (int i = 0; i < 5; i++) assert_same_bits(warps[i], builds, LENGTH_OF(builds));
}

int main(void) {
  struct CMUnitTest tests[LENGTH_OF(warps) + 1] = {
      cmocka_unit_test(a_splice_agrees_where_the_warp_only_adds)};
  for (int i = 0; i < LENGTH_OF(warps); i++)
    tests[i + 1] = (struct CMUnitTest){warps[i], is_the_same_in_every_routine,
                                       .initial_state = (void *)warps[i]};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
