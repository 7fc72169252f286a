// What the names in glslify modules mean: the values that they give on Mesa, and the messages.
#include <math.h>

#include "../support/mesa.h"
#include "project.h"

#define REQUIRE(name, arguments) "#pragma glslify: " name " = require(" arguments ")\n"
#define EXPORT(name) "#pragma glslify: export(" name ")\n"

static const float identity[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};

// The text, then `offset.y = height`, must lift the vertex (2, 0, 1) to `expected`.
static void lifts_with(const char *flags, const char *text, const char *height, float expected) {
  put_file("main.warp", printed("%s\noffset.y = %s;\n", text, height));
  const char *shader = succeeds(printed("warpc main.warp --normals none %s", flags));
  MesaRun run = {shader, .vertex_count = 1, .attributes = {{"aPosition", 3, (float[]){2, 0, 1}}},
                 .uniforms = {MESA_UNIFORM("gain", 5),
                              MESA_UNIFORM("other", 7),
                              MESA_UNIFORM("time", 11),
                              {"uModelViewMatrix", 16, identity},
                              {"uProjectionMatrix", 16, identity}},
                 .outputs = {{"gl_Position"}}};
  mesa_run(&run);
  float got = run.outputs[0].values[1];
  if (!(fabsf(got - expected) < 1e-4))
    fail_test("%s\n%s is %g, not %g", text, height, got, expected);
}

static void lifts(const char *text, const char *height, float expected) {
  lifts_with("", text, height, expected);
}

static char *refuses(const char *text, const char *words) {
  put_file("main.warp", printed("%s\noffset.y = position.x;\n", text));
  return fails("warpc main.warp", 1, words);
}

static void put_bumps(void) {
  put_file("node_modules/bumps/index.glsl",
           "float square(float x) { return x * x; }\n"
           "float bumps(vec2 p) { return square(p.x) + square(p.y); }\n"
           "float bumps(float x) { return square(x); }\n" EXPORT("bumps"));
}

static void only_the_export_is_seen(void **state) {
  (void)state;
  put_bumps();
  lifts(REQUIRE("noise", "bumps") "float square(float x) { return 3.0; }",
        "noise(position.xz) + square(1.0)", 8);
  lifts(REQUIRE("noise", "bumps") "float noise(vec3 p) { return 10.0; }",
        "noise(position.x) + noise(position)", 14);
  refuses(REQUIRE("noise", "bumps") "float y = square(1.0);", "unknown function 'square'");
  refuses(REQUIRE("noise", "bumps") "float y = bumps(1.0);", "unknown function 'bumps'");
  refuses(REQUIRE("noise", "bumps") "float y = noise(position);", "'noise' cannot be called");
}

static void a_module_may_reuse_any_name(void **state) {
  (void)state;
  put_file("m.glsl", "const float PI = 3.0;\nvec3 offset = vec3(4), position = vec3(5);\n"
                     "float max(vec2 v) { return max(v.x, v.y); }\nvoid main() {}\n"
                     "float f() { return PI + max(vec2(offset.x, position.x)); }\n" EXPORT("f"));
  lifts(REQUIRE("f", "./m"), "f() + PI + position.x", 13.14159F);
}

static void a_module_sees_built_in_names_only(void **state) {
  (void)state;
  put_file("m.glsl", "float f() { return time + cos(PI); }\n" EXPORT("f"));
  lifts("float PI = 0.0;\n" REQUIRE("f", "./m"), "f()", 10);
  put_file("m.glsl", "float f() { return k * noise(1.0); }\n" EXPORT("f"));
  const char *message = refuses("float k = 1.0;\n" REQUIRE("f", "./m"), "unknown name 'k'");
  assert_contains(message, "unknown function 'noise'; a module sees only its own names");
}

static void locals_and_fields_hide_bindings(void **state) {
  (void)state;
  put_bumps();
  lifts(
      REQUIRE("noise", "bumps") "float f(float x) { float noise = noise(x); return noise(noise); }",
      "f(position.x)", 16);
  put_file("m.glsl", "struct S { float a; };\nfloat g(float a) { return a; }\n"
                     "float f(float x) {\n  float sum = S(1.0).a + g(2.0);\n"
                     "  for (float a = 0.0; a < 2.0; a++) sum += a * b;\n"
                     "  return sum + a + x;\n}\n" EXPORT("f"));
  lifts("float x = 100.0;\n" REQUIRE("f", "./m, a = b = x"), "f(0.5)", 203.5F);
}

static void structs_and_constants_are_exported(void **state) {
  (void)state;
  put_file("ray.glsl", "struct Ray { vec3 from; float reach; };\n" EXPORT("Ray"));
  put_file("end.glsl",
           REQUIRE("R", "./ray") "float end(R r) { return r.from.x + r.reach; }\n" EXPORT("end"));
  put_file("count.glsl", EXPORT("COUNT") "const int COUNT = 3;");
  put_file("half.glsl", "#define HALF (1.0 / 2.0)\n" EXPORT("HALF"));
  lifts(REQUIRE("Beam", "./ray") REQUIRE("end", "./end") REQUIRE("N", "./count")
            REQUIRE("H", "./half") "Beam beams[N];\nbeams[2] = Beam(position, H);",
        "end(beams[N - 1])", 2.5F);
}

static void a_file_is_one_module_for_each_set_of_mappings(void **state) {
  (void)state;
  put_file("next.glsl",
           "float sum = 0.0;\nfloat next() { sum += by; return sum; }\n" EXPORT("next"));
  put_file("via.glsl", REQUIRE("inner", "./next, by = rate") EXPORT("inner"));
  lifts("float one = 1.0;\n" REQUIRE("a", "./next, by = one") REQUIRE("a", "./next, by = one")
            REQUIRE("b", "./via, rate = one") REQUIRE("c", "./next, by = 10.0") "a(); b(); c();",
        "a() + c()", 23);
}

static void mappings_take_names_and_values(void **state) {
  (void)state;
  put_file("fold.glsl", "T fold(T x) {\n  T list[N];\n"
                        "  for (int i = 0; i < N; i++) x = map(x, T(k) * 2.0);\n"
                        "  return x;\n}\n" EXPORT("fold"));
  const char *text = "float add(float a, float b) { return a + b; }\nvec2 v = vec2(3, 4);\n"
                     "#define STEPS (1 + 2)\n#pragma glslify: f = require(./fold, T=float, %s);";
  lifts(printed(text, "map=add, N=2, k=-.5"), "f(position.x)", 0);
  lifts(printed(text, "map=add, N=STEPS, k=v.y"), "f(position.x)", 26);
  lifts(printed(text, "map=max, N=1, k=add(v.x, 1.0) + 1.0"), "f(position.x)", 10);
  refuses(printed(text, "map=ad, N=1, k=1"), "'map'; it is mapped to 'ad', which is not declared");
  refuses(printed(text, "map=add, N=1, k=1, fold=2"), "'fold' stands for a value");
  put_file("march.glsl",
           "float map(float x);\nfloat march() { return map(3.0); }\n" EXPORT("march"));
  lifts(REQUIRE("f", "./march, map = scene") "float scene(float x) { return x * x; }", "f()", 9);
}

static void inputs_keep_their_names(void **state) {
  (void)state;
  put_file("a.glsl",
           "uniform float gain = 1.5, time;\nfloat f() { return gain + time; }\n" EXPORT("f"));
  put_file(
      "b.glsl",
      "uniform float gain;\n#pragma range(gain, 0, 9)\nfloat f() { return gain; }\n" EXPORT("f"));
  const char *both = REQUIRE("a", "./a") REQUIRE("b", "./b");
  lifts(printed("%sfloat gain = 100.0;", both), "a() + b() + gain", 121);
  lifts_with("--set gain=2", both, "a() + b()", 15);
  lifts(REQUIRE("a", "./a") REQUIRE("b", "./b, gain = other"), "a() + b()", 23);
  lifts(printed("%suniform float gain = 2.5;", both), "a() + b() + gain", 26);
  assert_contains(succeeds("warpc main.warp"), "gain = 2.5");
  refuses(printed("%suniform vec2 gain;", both), "'gain' is declared in another way");
  refuses(printed("%suniform float gain, gain;", both), "'gain' is already declared");

  put_file("c.glsl", "attribute float weight;\nvarying float vWeight;\n"
                     "float f() { return vWeight = detach(weight); }\n" EXPORT("f"));
  put_file("main.warp", REQUIRE("f", "./c") "in float weight;\noffset.x = f() * detach(weight);");
  const char *shader = succeeds("warpc main.warp");
  assert_contains(shader, "in float weight;");
  assert_contains(shader, "out float vWeight;");
}

static void macros_pass_between_modules_but_yield(void **state) {
  (void)state;
  put_file("m.glsl",
           "#ifndef SCALE\n#define SCALE 2.0\n#endif\n#define K 3.0\n"
           "#define TWICE(x) twice(x)\nconst float BIAS = 1.0;\n"
           "float twice(float x) { return 2.0 * x; }\n"
           "float f(float p) { return SCALE * K + BIAS * float(GLSLIFY); }\n" EXPORT("f"));
  lifts(REQUIRE("f", "./m") "float twice(float x) { return 0.0; }", "f(0.0) + TWICE(K)", 13);
  lifts("float big = 9.0;\n#define SCALE (big + p)\n" REQUIRE("f", "./m"), "f(1.0)", 31);
  lifts("#define K 10.0\n#define BIAS 20.0\n" REQUIRE("f", "./m"), "f(0.0) + K + BIAS", 37);
  lifts("float K = 10.0;\n" REQUIRE("f", "./m") "const float SCALE = 20.0;", "f(0.0) + K + SCALE",
        37);
}

static void each_module_gets_its_own_copy_of_an_include(void **state) {
  (void)state;
  put_file("once.glsl", "#pragma once\nfloat one() { return 1.0; }\n");
  put_file("guarded.glsl", "#ifndef TWO\n#define TWO\nfloat two() { return 2.0; }\n#endif\n");
  const char *twice = "#include once\n#include guarded\n#include once\n#include guarded\n";
  put_file("m.glsl", printed("%sfloat f() { return one() + two(); }\n" EXPORT("f"), twice));
  lifts(printed("%s" REQUIRE("f", "./m") "%s", twice, twice), "f() + one() + two()", 6);
  lifts(printed(REQUIRE("f", "./m") "%s", twice), "f() + one() + two()", 6);
}

static void messages_show_names_as_written(void **state) {
  (void)state;
  put_file("m.glsl", "struct S { float a; };\nfloat k, k;\nfloat g(S s) { return s; }\n"
                     "float f() { return g(1.0); }\n" EXPORT("f"));
  const char *message = refuses(REQUIRE("mine", "./m") "float y = mine;", "m.glsl:2:10");
  assert_contains(message, "'k' is already declared");
  assert_contains(message, "there is float g(S s)");
  assert_contains(message, "'mine' is a function, not a variable");
  assert_lacks(message, "_1");
}

static void slips_are_errors(void **state) {
  (void)state;
  put_bumps();
  put_file("m.glsl", "float f() { return 1.0; }\n");
  refuses(REQUIRE("noise", "./m"), "'m.glsl' exports nothing");
  put_file("m.glsl", "float f() { return 1.0; }\n" EXPORT("noise"));
  refuses(REQUIRE("noise", "./m"), "'noise' is exported, but this module does not declare it");
  put_file("m.glsl", "const float k = 1.0;\n" EXPORT("k"));
  refuses(REQUIRE("f", "./m") REQUIRE("f", "bumps"), "'f' already stands for something else");
  refuses("if (time > 0.0) {\n" REQUIRE("k", "./m") "}", "required at the top level");
  refuses(REQUIRE("k", "./m, g = noise") REQUIRE("noise", "bumps"), "move this line before it");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(only_the_export_is_seen, start_project),
      cmocka_unit_test_setup(a_module_may_reuse_any_name, start_project),
      cmocka_unit_test_setup(a_module_sees_built_in_names_only, start_project),
      cmocka_unit_test_setup(locals_and_fields_hide_bindings, start_project),
      cmocka_unit_test_setup(structs_and_constants_are_exported, start_project),
      cmocka_unit_test_setup(a_file_is_one_module_for_each_set_of_mappings, start_project),
      cmocka_unit_test_setup(mappings_take_names_and_values, start_project),
      cmocka_unit_test_setup(inputs_keep_their_names, start_project),
      cmocka_unit_test_setup(macros_pass_between_modules_but_yield, start_project),
      cmocka_unit_test_setup(each_module_gets_its_own_copy_of_an_include, start_project),
      cmocka_unit_test_setup(messages_show_names_as_written, start_project),
      cmocka_unit_test_setup(slips_are_errors, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
