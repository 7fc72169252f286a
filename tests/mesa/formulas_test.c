// What the warp language adds to GLSL, against formulas worked out on paper.
#include "judge.h"

#define MOVED(...) plus(sample.position, vec3(__VA_ARGS__))

// clang-format off
#define WARPS(X) \
  X(chains_and_layers, "", \
    "offset.x = position.y; position *= 2; offset.y += position.x * position.z; position.z += offset.x;", \
    vec3(2 * x + y, 2 * y + 4 * x * z, 2 * z + y)) \
  X(declared_results, "", "vec3 position = position.yzx; vec3 offset = vec3(position.x * position.y, 0, 0);", \
    vec3(y + y * z, z, x)) \
  X(last_expression, "", "offset.x = position.y; vec3(0, 0, sin(position.x))", MOVED(y, 0, sin(x))) \
  X(last_assignment, "", "position = position * position.x + 3 * position", times(x + 3, sample.position)) \
  X(early_return, "", \
    "offset.x = position.y; if (position.z < 0.25) return; position.y *= 2; vec3(0, 0, position.x)", \
    held.z < 0.25 ? MOVED(y, 0, 0) : MOVED(y, y, x)) \
  X(functions_see_the_top_level, "", \
    "float k = position.y; void lift() { offset.x += k * position.z; } lift(); k *= 2; lift();", \
    MOVED(3 * y * z, 0, 0)) \
  X(inputs, "", \
    "offset = position.yzx * vec3(time + millis / 4000, mouse.x - mouse.y, resolution.y / resolution.x / pixelDensity)" \
    " + cameraPosition * PI / TAU;", \
    plus(MOVED(y * 1.25 * TIME, z * 0.75, x * 0.375), times(0.5, vec3(CAMERA_POSITION)))) \
  X(vertex_inputs, "--slopes none", "in float stiffness; offset = position.yzx * (color.rgb * color.a - uv.y) * stiffness / 2;", \
    plus(sample.position, times(sample.vertex->stiffness / 2, \
      vec3(y * (sample.vertex->color.x - sample.vertex->uv.y), z * (sample.vertex->color.y - sample.vertex->uv.y), \
           x * (sample.vertex->color.z - sample.vertex->uv.y))))) \
  X(own_offset_added, "", "vec3 offset = vec3(0, 0, position.x / 4); position = position + offset;", \
    MOVED(0, 0, x / 4)) \
  X(own_offset_as_a_seed, "", "vec3 offset = vec3(10, 0, 0); position.y += sin((position + offset).x) / 4;", \
    MOVED(0, sin(x + 10) / 4, 0)) \
  X(own_offset_in_a_loop, "", "vec3 offset; for (int i = 0; i < 2; i++) { position.y += sin(position.x + offset.x) / 4; offset.x = 3; }", \
    MOVED(0, (sin(x) + sin(x + 3)) / 4, 0)) \
  X(own_offset_in_a_condition, "", "const vec3 offset = vec3(9); if (position.x < offset.x) position.y *= 2;", \
    MOVED(0, y, 0)) \
  X(own_offset_before_a_last_value, "", "vec3 offset = vec3(10); vec3(0, sin(position.x + offset.x) / 4, 0)", \
    MOVED(0, sin(x + 10) / 4, 0)) \
  X(own_offset_as_the_result, "", "position *= 2; vec3 offset = vec3(0, 0.5, 0); offset.x = offset.y; vec3(0, 0, 1)", \
    MOVED(x + 0.5, y + 0.5, z + 1)) \
  X(along_the_normal, "--slopes none", "offset = normal * sin(2 * position.y) / 4;", \
    plus(sample.position, times(sin(2 * y) / 4, sample.vertex->normal))) \
  X(model_matrix, "", "position = (modelMatrix * vec4(position, 1)).xyz;", \
    plus(applied(skewed_scene.model.linear, sample.position), skewed_scene.model.shift)) \
  X(variables_start_at_zero, "", \
    "struct S { vec2 a[2]; int n; }; S s; mat2 m; float f(float x, out float y) { if (x > 5) { y = 1; return 1; } }" \
    "float y; offset.x = s.a[1].y + s.n + m[0][0] + f(position.x, y) + position.z;", MOVED(z, 0, 0)) \
  X(indexes_are_clamped, "", \
    "float a[3] = float[](position.y, 2, position.z); a[int(position.x * 9)] *= 2;" \
    "offset.x = a[int(position.x * 9)] / 4;", \
    MOVED(trunc(held.x * 9) < 1 ? y / 2 : trunc(held.x * 9) < 2 ? 1 : z / 2, 0, 0)) \
  X(replaced_builtin, "", "float sin(float x) { return x * x; } offset.xy = sin(position.z) + sin(position.zx) / 2;", \
    MOVED(z * z + sin(z) / 2, z * z + sin(x) / 2, 0)) \
  X(overloaded_builtin, "", \
    "float sin(float a, float b) { return a * sin(b); } offset.x = sin(position.y, position.z);", \
    MOVED(y * sin(z), 0, 0)) \
  X(replaced_texture_and_bit_builtins, "", \
    "uniform sampler2D map; vec4 texelFetch(sampler2D s, ivec2 at, int level) { return vec4(at, level, 1); }" \
    "float floatBitsToUint(float x) { return sin(x); } float packHalf2x16(vec2 v) { return v.x * v.y; }" \
    "offset = texelFetch(map, ivec2(1, 2), 3).xyz / 8;" \
    "offset.x += floatBitsToUint(position.y) + packHalf2x16(position.yz);", \
    MOVED(0.125 + sin(y) + y * z, 0.25, 0.375)) \
  X(functions_named_as_in_whole_shaders, "", \
    "vec3 surfaceNormal(vec3 p) { return p.yzx / 4; } float viewMatrix() { return position.z; }" \
    "float lerp(float a, float b, float t) { return a + b * t; } float require(float x) { return cos(x); }" \
    "void vertex() { offset.x += lerp(1, viewMatrix(), require(position.y)); } void fragment() { offset.y += 1; }" \
    "void light() { offset += surfaceNormal(position); } vertex(); fragment(); light();", \
    MOVED(1 + z * cos(y) + y / 4, 1 + z / 4, x / 4)) \
  X(variables_named_as_in_whole_shaders, "", \
    "#define instanceMatrix 0.5\nstruct Vertex { float flat, surfaceNormal; };" \
    "float viewMatrix = position.y, projectionMatrix = 2, modelViewMatrix = position.z, normalMatrix = 4;" \
    "float VERTEX = viewMatrix / projectionMatrix, NORMAL = modelViewMatrix / normalMatrix, TIME = 3;" \
    "float csm_Position = sin(VERTEX), shader_type = NORMAL * TIME, render_mode = csm_Position * csm_Position;" \
    "float gl_VertexID = 2, gl_InstanceID = 8, texelFetch = gl_VertexID / gl_InstanceID, flat = texelFetch;" \
    "Vertex vertex = Vertex(render_mode, shader_type);" \
    "offset = vec3(vertex.flat, vertex.surfaceNormal, flat * instanceMatrix);", \
    MOVED(sin(y / 2) * sin(y / 2), 3 * z / 4, 0.125)) \
  X(where_glsl_is_undefined, "", \
    "offset = vec3(smoothstep(2, -2, position.y), pow(position.z, 3), round(time + 1.75) + round(time + 2.75) + round(0.5)) / 4;", \
    MOVED((0.5 - 3 * y / 8 + y * y * y / 32) / 4, z * z * z / 4, 1.5)) \
  X(gradient, "", "offset = gradient(sin(position.x * position.y) + position.z * position.x) / 4;", \
    MOVED((y * cos(x * y) + z) / 4, x * cos(x * y) / 4, x / 4)) \
  X(gradient_by_the_incoming_position, "", "position *= 2; offset = gradient(position.x * position.y) / 8;", \
    vec3(2 * x + y / 2, 2 * y + x / 2, 2 * z)) \
  X(gradient_in_a_function, "", \
    "vec3 uphill(vec3 q) { return gradient(q.x * q.x * q.y); } offset = uphill(position.zxy) / 4;", \
    MOVED(z * z / 4, 0, z * x / 2)) \
  X(gradient_of_a_branch, "", \
    "float h = position.y * position.z; if (position.x > 0.25) h = log(position.x) * position.y; offset = gradient(h) / 8;", \
    held.x > 0.25 ? MOVED(y / x / 8, log(x) / 8, 0) : MOVED(0, z / 8, y / 8)) \
  X(gradient_of_length, "", "offset = gradient(length(position + 2));", \
    plus(sample.position, unit(vec3(x + 2, y + 2, z + 2)))) \
  X(gradient_of_a_flat_root, "", "offset = gradient(sqrt(max(position.x - 2, 0)) + position.y * position.z / 4);", \
    MOVED(0, z / 4, y / 4)) \
  X(gradient_of_powers, "", "offset = gradient(pow(position.x, 3) / 8 + pow(abs(position.y), 3.5) / 8);", \
    MOVED(3 * x * x / 8, 3.5 * y * pow(fabs(y), 1.5) / 8, 0)) \
  X(jacobian_columns, "", \
    "mat3 j = jacobian(vec3(position.y * position.y, position.x * position.z, sin(position.x))); offset = j[0] / 2 + j[1] / 4;", \
    MOVED(y / 2, z / 2, cos(x) / 2)) \
  X(curl, "", "offset = curl(vec3(position.y * position.z * position.z, sin(position.x), position.x * position.y)) / 4;", \
    MOVED(x / 4, (2 * y * z - y) / 4, (cos(x) - z * z) / 4)) \
  X(curl_of_a_gradient, "", "offset = curl(gradient(sin(position.x * position.y) * exp(position.z)));", sample.position) \
  X(fourth_derivative, "", \
    "float h = sin(position.x + 2 * position.y); offset.z = gradient(gradient(gradient(h).x).y).y / 8;", \
    MOVED(0, 0, -cos(x + 2 * y) / 2)) \
  X(velocity, "", "offset.x = derivative(sin(time * position.y) + millis * position.z / 2000, time);", \
    MOVED(y * cos(TIME * y) + z / 2, 0, 0)) \
  X(by_millis, "", "offset.x = 1000 * derivative(time * position.y + millis * position.z / 2000, millis);", \
    MOVED(y + z / 2, 0, 0)) \
  X(by_a_uniform_twice, "", \
    "uniform float amount; offset = derivative(derivative(exp(amount * position.yzx), amount), amount) / 8;", \
    MOVED(y * y * exp(AMOUNT * y) / 8, z * z * exp(AMOUNT * z) / 8, x * x * exp(AMOUNT * x) / 8)) \
  X(velocity_of_a_gradient, "", "offset = derivative(gradient(sin(position.x * time)), time) / 2;", \
    MOVED((cos(x * TIME) - TIME * x * sin(x * TIME)) / 2, 0, 0)) \
  X(detach, "", "offset.x = detach(sin(5 * position.y)) * position.z;", MOVED(sin(5 * held.y) * z, 0, 0)) \
  X(detach_under_derivatives, "", \
    "offset = gradient(detach(position.x) * position.y * position.y) / 4 + derivative(detach(time) * time, time);", \
    MOVED(TIME, held.x * y / 2 + TIME, TIME)) \
  X(detach_of_a_gradient, "", "offset = detach(gradient(position.x * position.y)) * position.z / 2;", \
    MOVED(held.y * z / 2, held.x * z / 2, 0)) \
  X(with_slope, "", "offset.x = sin(withSlope(position.y, 2 * position.z));", \
    MOVED(sin(held.y + 2 * (z - held.z)), 0, 0)) \
  X(with_slope_nested, "", \
    "offset.x = withSlope(position.x, withSlope(3.0, position.y) * detach(position.z) / 4);", \
    MOVED(held.x + (y - held.y) * held.z / 4, 0, 0)) \
  X(with_slope_to_second_order, "", "offset = gradient(pow(withSlope(2.0, sin(position.y)), 2)) / 16;", \
    MOVED(0, (2 + sin(y) - sin(held.y)) * cos(y) / 8, 0)) \
  X(set_constants, "--set amount=0.25 --set wind=vec3(1,-2,PI) --set count=3 --set enabled=false", \
    "uniform float amount = 9; uniform vec3 wind; uniform int count; uniform bool enabled;" \
    "for (int i = 0; i < count; i++) offset += (enabled ? 1 : amount) * wind * sin(position.y) / 8;", \
    plus(sample.position, times(0.75 * sin(y) / 8, vec3(1, -2, M_PI)))) \
  X(set_to_an_input, "--set uTime=2*time", "uniform float uTime; offset.x = sin(uTime * position.y);", \
    MOVED(sin(2 * TIME * y), 0, 0)) \
  X(set_after_derivatives, "--set amount=0.5", \
    "uniform float amount; offset.x = derivative(sin(amount * position.y), amount);", MOVED(y * cos(y / 2), 0, 0)) \
  X(set_a_builtin, "--set time=2", "offset.x = sin(time * position.y) / 2 + derivative(time * position.z, time);", \
    MOVED(sin(2 * y) / 2 + z, 0, 0)) \
  X(pasted_tokens, "", \
    "#line 40\n#define JOIN(a, b) a##b\nfloat JOIN(wave, X) = sin(position.y);\n#if !UNDEFINED\noffset.x = waveX;\n#endif", \
    MOVED(sin(y), 0, 0)) \
  X(defines, "-D HEIGHT=0.5 -DON", "#if ON && WARPC\noffset.y = HEIGHT * position.x;\n#endif", MOVED(0, x / 2, 0))
// clang-format on

typedef struct {
  const char *flags, *source;
  Formula *formula;
} Worked;

#define DEFINE(name, flags, source, result) \
  FORMULA(name##_formula, result)           \
  static Worked name##_worked = {flags, source, name##_formula};
WARPS(DEFINE)

static void follows_its_formula(void **state) {
  const Worked *worked = *state;
  const Build builds[] = {
      {VERTEX, ES_300, .flags = worked->flags},
      {TANGENT_FUNCTION, ES_100, .flags = printed("--depth 1 %s", worked->flags)},
  };
  for (int i = 0; i < LENGTH_OF(builds); i++)
    assert_warp(worked->source, &builds[i], usual_mesh(), (Reference){.formula = worked->formula},
                0.95);
}

FORMULA(wave, MOVED(sin(2 * y) / 4, 0, 0))

static void the_pragma_picks_the_space_and_the_flag_overrides_it(void **state) {
  (void)state;
  const char *source = "#pragma space(world)\noffset.x = sin(2 * position.y) / 4;";
  Warped by_pragma = run_warp(source, &(Build){.target = VERTEX}, usual_mesh());
  Warped by_flag = run_warp(source, &(Build){.in_world = true}, usual_mesh());
  assert_string_equal(by_pragma.shader, by_flag.shader);
  assert_warp(source, &(Build){.in_world = true}, usual_mesh(), (Reference){.formula = wave}, 1);
  assert_warp(source, &(Build){.flags = "--space model"}, usual_mesh(),
              (Reference){.formula = wave}, 1);
}

static void differences_hold_detached_values_still(void **state) {
  (void)state;
  const Worked *cases[] = {&detach_worked, &with_slope_worked, &gradient_worked};
  for (int i = 0; i < LENGTH_OF(cases); i++)
    assert_warp(cases[i]->source, &(Build){.normals = DIFFERENCES}, usual_mesh(),
                (Reference){.formula = cases[i]->formula}, 0.8);
}

FORMULA(weighted, MOVED(0.25 * y + 0.5 * z, -0.25 * x, 0.125 * x))

static void uniform_arrays_reach_every_dialect(void **state) {
  (void)state;
  const char *source =
      "uniform float weights[3]; uniform mat2 turns[2]; uniform ivec2 picks; uniform bvec2 signs;\n"
      "offset.x = weights[picks.x] * position.y + weights[picks.y] * position.z;\n"
      "offset.yz = turns[picks.x][0] * (signs.y ? position.x : 0);\n";
  Build build = {.uniforms = {MESA_UNIFORM("weights", 9, 0.25, 0.5), MESA_UNIFORM("picks", 1, 7),
                              MESA_UNIFORM("turns", 9, 9, 9, 9, -0.25, 0.125, 9, 9),
                              MESA_UNIFORM("signs", 0, 1)}};
  for (build.dialect = 0; build.dialect < DIALECT_COUNT; build.dialect++)
    assert_warp(source, &build, usual_mesh(), (Reference){.formula = weighted}, 1);
}

static void varyings_reach_every_target(void **state) {
  (void)state;
  const char *source = "out vec3 vLift;\noffset.x = position.y;\nvLift.x = offset.x;\n"
                       "if (position.z > 0) vLift.yz = vLift.x * position.xz;\n";
  for (Target target = VERTEX; target <= SPLICE; target++) {
    Warped warped =
        run_warp(source, &(Build){target, (Dialect)target, .varying = "vLift"}, usual_mesh());
    for (int i = 0; i < warped.before.count; i++) {
      Vec3 p = warped.before.vertices[i].position, got = output_at(&warped.varying, i);
      Vec3 expected = p.z > 0 ? vec3(p.y, p.y * p.x, p.y * p.z) : vec3(p.y, 0, 0);
      if (!(norm(minus(got, expected)) < 1e-6))
        fail_at_vertex(&warped, i, "varying", got, expected);
    }
  }
}

#define LIST(name, flags, source, result) \
  {#name, follows_its_formula, .initial_state = &name##_worked},

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_pragma_picks_the_space_and_the_flag_overrides_it),
      cmocka_unit_test(differences_hold_detached_values_still),
      cmocka_unit_test(uniform_arrays_reach_every_dialect),
      cmocka_unit_test(varyings_reach_every_target), WARPS(LIST)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
