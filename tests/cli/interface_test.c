// What a program binds and calls: the names, signatures and reflection of each target.
#include "project.h"

// Every kind of declaration. It reads the built-in inputs out of order, and never reads `spare`.
static const char inputs_warp[] =
    "out float vLift;\n"
    "varying mat2 vFrame;\n"
    "uniform float amount = 0.5, spare;\n"
    "#pragma range(amount, -1, 2)\n"
    "uniform highp vec3 wind = vec3(1, 0, 0.25);\n"
    "layout(location = 7) in float stiffness;\n"
    "uniform int count = 2;\n"
    "uniform ivec2 cells = ivec2(3, 4);\n"
    "uniform bool enabled = true;\n"
    "uniform bvec3 axes = bvec3(true, false, true);\n"
    "uniform mat2 spin = mat2(0, 1, -1, 0);\n"
    "uniform mat3 turn;\n"
    "uniform float weights[3] = float[](0.5, 0.25, 0.125);\n"
    "uniform vec2 pins[2] = vec2[](vec2(1, 2), vec2(3, 4));\n"
    "uniform sampler2D heights;\n"
    "vLift = texture(heights, position.xz).r * weights[count] * stiffness;\n"
    "vFrame = spin;\n"
    "if (enabled) offset = turn * vec3(axes) * amount + wind * vLift + vec3(pins[count], cells);\n"
    "offset += cameraPosition + modelMatrix[3].xyz * pixelDensity + vec3(resolution + mouse, 0);\n"
    "offset += (millis + time) * color.rgb * uv.x * normal;\n";

// The parameters of that warp's functions, in order.
static const struct {
  const char *glsl, *wgsl, *reflected;
} parameters[] = {
    {"vec2 w_uv", "w_uv: vec2f", "uv vec2 attribute true"},
    {"vec4 w_color", "w_color: vec4f", "color vec4 attribute true"},
    {"float w_time", "w_time: f32", "time float uniform true null null"},
    {"float w_millis", "w_millis: f32", "millis float uniform true null null"},
    {"vec2 w_mouse", "w_mouse: vec2f", "mouse vec2 uniform true null null"},
    {"vec2 w_resolution", "w_resolution: vec2f", "resolution vec2 uniform true null null"},
    {"float w_pixelDensity", "w_pixelDensity: f32", "pixelDensity float uniform true null null"},
    {"mat4 w_modelMatrix", "w_modelMatrix: mat4x4f", "modelMatrix mat4 uniform true null null"},
    {"vec3 w_cameraPosition", "w_cameraPosition: vec3f",
     "cameraPosition vec3 uniform true null null"},
    {"float w_amount", "w_amount: f32", "amount float uniform false 0.5 [-1,2]"},
    {"float w_spare", "w_spare: f32", "spare float uniform false null null"},
    {"vec3 w_wind", "w_wind: vec3f", "wind vec3 uniform false [1,0,0.25] null"},
    {"float w_stiffness", "w_stiffness: f32", "stiffness float attribute false"},
    {"int w_count", "w_count: i32", "count int uniform false 2 null"},
    {"ivec2 w_cells", "w_cells: vec2i", "cells ivec2 uniform false [3,4] null"},
    {"bool w_enabled", "w_enabled: bool", "enabled bool uniform false true null"},
    {"bvec3 w_axes", "w_axes: vec3<bool>", "axes bvec3 uniform false [true,false,true] null"},
    {"mat2 w_spin", "w_spin: mat2x2f", "spin mat2 uniform false [0,1,-1,0] null"},
    {"mat3 w_turn", "w_turn: mat3x3f", "turn mat3 uniform false null null"},
    {"float w_weights[3]", "w_weights: array<f32, 3>",
     "weights float 3 uniform false [0.5,0.25,0.125] null"},
    {"vec2 w_pins[2]", "w_pins: array<vec2f, 2>", "pins vec2 2 uniform false [[1,2],[3,4]] null"},
    {"sampler2D w_heights", "w_heights: texture_2d<f32>, w_heightsSampler: sampler",
     "heights sampler2D uniform false null null"},
    {"out float w_vLift", "w_vLift: ptr<function, f32>", "vLift float varying false"},
    {"out mat2 w_vFrame", "w_vFrame: ptr<function, mat2x2f>", "vFrame mat2 varying false"},
};

static const char *compile_inputs(const char *flags) {
  put_file("w.warp", inputs_warp);
  const char *output =
      succeeds(printed("warpc w.warp -w --slopes none --reflect out.json %s", flags));
  return replaced(output, "highp ", "");
}

static const char *reflected(const char *filter) {
  return succeeds(printed("jq -cj '%s' out.json", filter));
}

// The variables of a list in out.json, with commas between. Each is those fields that it has.
static const char *listed(const char *list, const char *fields) {
  const char *values =
      printed("(\"%s\" | splits(\" \")) as $key | select(has($key))[$key]", fields);
  return reflected(
      printed(".%s | map([%s | tostring] | join(\" \")) | join(\", \")", list, values));
}

static void assert_glsl_signatures(const char *functions, const char *rest) {
  const char *changed = "inout vec3 w_position, inout vec3 w_normal";
  assert_contains(functions, printed("vec3 w_position(vec3 w_position, vec3 w_normal%s)", rest));
  assert_contains(functions, printed("void w_normal(%s%s)", changed, rest));
  assert_contains(functions, printed("void w_tangent(%s, inout vec3 w_tangent%s)", changed, rest));
}

static void glsl_functions_take_the_inputs_in_order(void **state) {
  (void)state;
  const char *rest = "";
  for (int i = 0; i < LENGTH_OF(parameters); i++)
    rest = printed("%s, %s", rest, parameters[i].glsl);
  assert_glsl_signatures(compile_inputs("-t function"), rest);
  const char *with_size = replaced(rest, "w_heights", "w_heights, vec2 w_heightsSize");
  assert_glsl_signatures(compile_inputs("-t function --std 100"), with_size);
  assert_contains(listed("parameters", "name type sizeOf"),
                  "heights sampler2D, heightsSize vec2 heights, vLift");
}

static void wgsl_functions_take_the_inputs_in_order(void **state) {
  (void)state;
  const char *rest = "";
  for (int i = 0; i < LENGTH_OF(parameters); i++)
    rest = printed("%s, %s", rest, parameters[i].wgsl);
  const char *functions = compile_inputs("-t function --std wgsl");
  const char *changed = "w_position: ptr<function, vec3f>, w_normal: ptr<function, vec3f>";
  assert_contains(functions,
                  printed("fn w_position(w_position: vec3f, w_normal: vec3f%s) -> vec3f", rest));
  assert_contains(functions, printed("fn w_normal(%s%s) {", changed, rest));
  assert_contains(functions,
                  printed("fn w_tangent(%s, w_tangent: ptr<function, vec3f>%s) {", changed, rest));
}

static void reflection_describes_each_parameter(void **state) {
  (void)state;
  const char *expected = parameters[0].reflected;
  for (int i = 1; i < LENGTH_OF(parameters); i++)
    expected = printed("%s, %s", expected, parameters[i].reflected);
  for (const char **std = split_at("300es wgsl", " "); *std; std++) {
    compile_inputs(printed("-t function --std %s", *std));
    assert_string_equal(listed("parameters", "name type length kind builtin default range"),
                        expected);
    assert_string_equal(reflected("[.name, .space, .positionTakesNormal]"),
                        "[\"w\",\"model\",true]");
    assert_string_equal(reflected(".attributes + .uniforms + .varyings"),
                        reflected(".parameters | group_by(.kind) | add"));
  }
}

static void parameters_rest_on_the_text_alone(void **state) {
  (void)state;
  static const char *const cases[][2] = {
      {"wave.warp", "float w_time, float w_amount"},
      {"wave.warp --set amount=mouse.x", "float w_time, vec2 w_mouse"},
      {"-e 'float idle() { return millis; } vec3(0 * time, uv - uv)'", "vec2 w_uv, float w_time"},
      {"-e 'uniform vec4 k; uniform float time; time * k.xyz'", "float w_time, vec4 w_k"},
  };
  for (int i = 0; i < LENGTH_OF(cases); i++) {
    const char *line = printed("warpc %s -t function --name w --reflect out.json", cases[i][0]);
    assert_contains(replaced(succeeds(line), "highp ", ""),
                    printed("vec3 w_position(vec3 w_position, %s)", cases[i][1]));
    assert_string_equal(reflected(".positionTakesNormal"), "false");
  }
}

static void the_vertex_target_has_the_names_of_p5(void **state) {
  (void)state;
  static const char *const matrices[][2] = {
      {"model", "mat4 uModelViewMatrix, mat4 uProjectionMatrix, mat3 uNormalMatrix"},
      {"world", "mat4 uModelMatrix, mat4 uViewMatrix, mat4 uProjectionMatrix"},
  };
  for (int i = 0; i < LENGTH_OF(matrices); i++) {
    succeeds(printed("warpc wave.warp --space %s --name sea --reflect out.json", matrices[i][0]));
    assert_string_equal(reflected(".name + \" in \" + .space"),
                        printed("sea in %s", matrices[i][0]));
    assert_string_equal(listed("attributes", "type name location"),
                        "vec3 aPosition, vec3 aNormal, vec2 aTexCoord, vec4 aVertexColor");
    assert_string_equal(listed("uniforms", "type name offset"),
                        printed("%s, float time, float amount", matrices[i][1]));
    assert_string_equal(listed("varyings", "type name location"),
                        "vec3 vNormal, vec3 vPosition, vec2 vTexCoord, vec4 vColor");
    assert_string_equal(reflected("has(\"parameters\") or has(\"positionTakesNormal\")"), "false");
  }
}

static void vulkan_gets_locations_and_one_block_in_order(void **state) {
  (void)state;
  const char *shader = compile_inputs("--std 450");
  assert_contains(shader, "layout(std140, set = 0, binding = 0) uniform ");
  assert_contains(shader, "layout(set = 0, binding = 1) uniform sampler2D heights;");
  assert_contains(shader, "layout(location = 4) in float stiffness;");
  assert_contains(shader, "layout(location = 5) out mat2 vFrame;");
  assert_string_equal(listed("attributes", "name location"),
                      "aPosition 0, aNormal 1, aTexCoord 2, aVertexColor 3, stiffness 4");
  assert_string_equal(listed("varyings", "name location"),
                      "vNormal 0, vPosition 1, vTexCoord 2, vColor 3, vLift 4, vFrame 5");
  assert_string_equal(
      listed("uniforms", "name offset binding"),
      "uModelViewMatrix 0, uProjectionMatrix 64, uNormalMatrix 128, uModelMatrix 176, time 240, "
      "millis 244, mouse 248, resolution 256, pixelDensity 264, cameraPosition 272, amount 284, "
      "wind 288, count 300, cells 304, enabled 312, axes 320, spin 336, turn 368, weights 416, "
      "pins 464, heights 1");
}

static void a_splice_lists_what_its_host_must_declare(void **state) {
  (void)state;
  put_file("w.warp", "uniform float gain;\nin float slack;\nout vec2 vAt;\n"
                     "vAt = uv;\noffset.x = gain * time * detach(slack);\n");
  succeeds("warpc w.warp -t splice --reflect out.json");
  assert_string_equal(listed("attributes", "name builtin"), "uv true, slack false");
  assert_string_equal(listed("uniforms", "name builtin"), "time true, gain false");
  assert_string_equal(listed("varyings", "name builtin"), "vAt false");
}

static void names_that_whole_shaders_know_stay_a_warps_own(void **state) {
  (void)state;
  const char *names = "viewMatrix projectionMatrix normalMatrix modelViewMatrix instanceMatrix "
                      "surfaceNormal VERTEX TIME csm_Position csm_Normal aSlopes0 lerp";
  for (const char **name = split_at(names, " "); *name; name++) {
    put_file("w.warp", printed("uniform vec2 %s;\noffset.xy = %s;\n", *name, *name));
    assert_contains(succeeds("warpc w.warp"), printed("\nuniform vec2 %s;\n", *name));
    assert_contains(succeeds("warpc w.warp -t function --reflect out.json"),
                    printed("w_position(highp vec3 w_position, highp vec2 w_%s)", *name));
    assert_string_equal(listed("uniforms", "name builtin"), printed("%s false", *name));
    put_file("w.warp", printed("out vec3 %s;\n%s = offset = position;\n", *name, *name));
    assert_contains(succeeds("warpc w.warp"), printed("\nout vec3 %s;\n", *name));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(glsl_functions_take_the_inputs_in_order, start_project),
      cmocka_unit_test_setup(wgsl_functions_take_the_inputs_in_order, start_project),
      cmocka_unit_test_setup(reflection_describes_each_parameter, start_project),
      cmocka_unit_test_setup(parameters_rest_on_the_text_alone, start_project),
      cmocka_unit_test_setup(the_vertex_target_has_the_names_of_p5, start_project),
      cmocka_unit_test_setup(vulkan_gets_locations_and_one_block_in_order, start_project),
      cmocka_unit_test_setup(a_splice_lists_what_its_host_must_declare, start_project),
      cmocka_unit_test_setup(names_that_whole_shaders_know_stay_a_warps_own, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
