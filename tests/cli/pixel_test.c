// Where pixel normals are chosen, offered and refused. tests/mesa draws them.
#include "project.h"

#define FLAG "-e 'offset.z = uv.x * sin(9.0 * uv.x);'"
#define ASKING "#pragma normals(pixel)\n" WAVE

static void two_stages_take_a_missing_slope_from_the_screen(void **state) {
  (void)state;
  assert_contains(succeeds("warpc " FLAG " --fragment a.frag"), "out vec2 vRestUv;");
  assert_contains(file_text("a.frag"), "dFdx(uv)");
  assert_contains(succeeds("warpc " FLAG " -t godot"), "void fragment()");
  assert_lacks(succeeds("warpc wave.warp --fragment a.frag"), "vRest");
  assert_lacks(succeeds("warpc wave.warp -t godot"), "fragment");
  assert_lacks(succeeds("warpc " FLAG " --fragment a.frag --slopes mesh"), "vRest");
  assert_lacks(succeeds("warpc " FLAG " --fragment a.frag --slopes none"), "vRest");
}

static void other_errors_offer_them(void **state) {
  (void)state;
  fails("warpc " FLAG, 1, "add --normals pixel");
  fails("warpc " FLAG " -t function", 1, "add --normals pixel");
  fails("warpc " FLAG " --fragment a.frag --normals exact", 1, "the slope of 'uv'");
  assert_lacks(
      fails("warpc -e 'gradient(uv.x * position.y)' --fragment a.frag", 1, "the slope of 'uv'"),
      "pixel");
  fails("warpc -e 'vec3(sin(float(gl_VertexID)))' --fragment a.frag --normals pixel", 1,
        "gl_VertexID");
}

static void the_flag_outranks_the_pragma(void **state) {
  (void)state;
  put_file("asking.warp", ASKING);
  assert_contains(succeeds("warpc asking.warp --fragment a.frag --reflect a.json"),
                  "vRestPosition");
  assert_contains(file_text("a.json"), "\"normals\": \"pixel\"");
  assert_string_equal(succeeds("warpc asking.warp --normals exact"), succeeds("warpc wave.warp"));
  assert_lacks(succeeds("warpc asking.warp -t function --std c"), "pixel");
  fails("warpc asking.warp -Werror", 1, "add --fragment FILE to write one");
  fails("warpc -e '#pragma normals(pixels)'", 1, "expected '#pragma normals(pixel)'");
  fails("warpc -e '#pragma normal(pixel)'", 1, "did you mean 'normals'?");
}

static void outputs_with_no_fragment_shader_refuse_the_flag(void **state) {
  (void)state;
  put_file("old.vert", replaced(succeeds("warpc --print-template"), "#if pixel", "#if samplers"));
  fails("warpc wave.warp --normals pixel --template old.vert", 1,
        "has no part for --normals pixel");
  fails("warpc wave.warp --normals pixel -t splice", 1, "has no fragment shader");
  fails("warpc wave.warp --normals pixel -t function --std js", 1, "for the CPU");
  fails("warpc -e 'gradient(uv.x * position.y)' --normals pixel --slopes mesh", 1, "withSlope");
}

// A vertex normal that lacks a slope would be wrong, so it is left out.
static void the_functions_are_those_that_are_right(void **state) {
  (void)state;
  const char *whole = succeeds("warpc wave.warp -t function --normals pixel");
  assert_contains(whole, "void wave_normal(");
  assert_contains(whole, "void wave_pixel(");
  const char *flag = succeeds("warpc " FLAG " -t function --normals pixel");
  assert_lacks(flag, "warp_normal(");
  assert_contains(flag, "void warp_pixel(");
}

#define EVERYTHING                                                                                \
  "uniform sampler2D map;\nuniform int count;\nin float weight;\nout vec2 shown = uv * weight;\n" \
  "float wave(float x) { return weight * sin(x * float(count)) + noise(vec2(x, uv.y)); }\n"       \
  "for (int i = 0; i < 9; i++) if (i < count) offset.y += wave(position.x) * wave(floor(weight) " \
  "+ uv.x);\n"                                                                                    \
  "offset += (modelMatrix * vec4(normal, 0)).xyz * texture(map, uv).r * color.g;\n"

static void every_dialect_links(void **state) {
  (void)state;
  put_file("w.warp", EVERYTHING);
  for (const char **dialect = split_at("100 300es 310es 330 450", " "); *dialect; dialect++) {
    succeeds(printed("WARPC_KEEP=1 warpc w.warp --std %s -o a.vert --fragment a.frag --shading lit",
                     *dialect));
    succeeds(
        printed("warpc w.warp --std %s --space world --precompute a.h -o a.vert --fragment a.frag",
                *dialect));
    succeeds(printed("warpc w.warp --std %s -t function --normals pixel", *dialect));
  }
  // The locations and the block must agree too.
  succeeds("glslangValidator -V -l a.vert a.frag >/dev/null");
}

static void hlsl_compiles_as_a_pixel_shader(void **state) {
  (void)state;
  put_file("w.warp", "offset.z = uv.x * noise(9.0 * uv);");
  put_file("a.hlsl",
           printed("%sfloat4 main(float3 p : P, float3 n : N, float2 uv : T) : SV_Target {\n"
                   "  w_pixel(p, n, uv);\n  return float4(n, 1);\n}\n",
                   succeeds("warpc w.warp -t function --std hlsl --normals pixel")));
  succeeds("glslangValidator -D -V -S frag -e main a.hlsl -o a.spv >/dev/null");
}

static void stages_that_do_not_link_are_refused(void **state) {
  (void)state;
  const char *template = succeeds("warpc --print-template");
  put_file("own.vert", replaced(template, "mat3 uNormalMatrix;", "mat4 uNormalMatrix;"));
  fails("warpc " FLAG " --template own.vert --fragment a.frag", 3, "cannot link");
}

static void a_template_can_be_a_fragment_shader(void **state) {
  (void)state;
  put_file("own.frag",
           "{{version}}\n{{declarations}}\nout vec4 shade;\nvoid main() {\n  {{pixel}}\n"
           "  shade = vec4(normal, foam);\n}\n");
  put_file("w.warp", "out float foam = uv.y;\noffset.z = sin(uv.x);");
  assert_contains(succeeds("warpc w.warp --template own.frag"), "foam = uv.y;");
  fails("warpc w.warp --template own.frag --normals none", 1, "takes only --normals pixel");
  put_file("both.txt", "{{version}}\nvoid main() {\n{{warp}}\n{{pixel}}\n}\n");
  fails("warpc wave.warp --template both.txt", 1, "a template of its own");
  put_file("page.html", "<p>{{vertex_shader|html}}</p><p>{{fragment_shader|html}}</p>");
  assert_contains(succeeds("warpc w.warp --template page.html"), "dFdx(uv)");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(two_stages_take_a_missing_slope_from_the_screen, start_project),
      cmocka_unit_test_setup(other_errors_offer_them, start_project),
      cmocka_unit_test_setup(the_flag_outranks_the_pragma, start_project),
      cmocka_unit_test_setup(outputs_with_no_fragment_shader_refuse_the_flag, start_project),
      cmocka_unit_test_setup(the_functions_are_those_that_are_right, start_project),
      cmocka_unit_test_setup(every_dialect_links, start_project),
      cmocka_unit_test_setup(hlsl_compiles_as_a_pixel_shader, start_project),
      cmocka_unit_test_setup(stages_that_do_not_link_are_refused, start_project),
      cmocka_unit_test_setup(a_template_can_be_a_fragment_shader, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL) != 0;
}
