// Each option that shapes the output has its effect.
#include <string.h>

#include "project.h"

static int statements_in(const char *text) {
  int count = 0;
  for (; (text = strchr(text, ';')); text++) count++;
  return count;
}

static void an_html_output_is_the_preview_unless_told(void **state) {
  (void)state;
  succeeds("warpc wave.warp -o page.html && warpc wave.warp -t vertex -o shader.html");
  assert_string_equal(file_text("page.html"), succeeds("warpc wave.warp -t preview"));
  assert_contains(file_text("page.html"), "<canvas");
  assert_string_equal(file_text("shader.html"), succeeds("warpc wave.warp"));
}

static void std_picks_the_dialect(void **state) {
  (void)state;
  assert_string_equal(succeeds("warpc wave.warp | head -n 1"), "#version 300 es\n");
  assert_string_equal(succeeds("warpc wave.warp --std 300es"), succeeds("warpc wave.warp"));
  assert_contains(succeeds("warpc wave.warp --std 100"), "attribute vec3 aPosition;");
  assert_contains(succeeds("warpc wave.warp --std 310es"), "#version 310 es\n");
  assert_contains(succeeds("warpc wave.warp --std 330"), "#version 330");
  assert_contains(succeeds("warpc wave.warp --std 450"), "layout(location = 0) in");
  assert_contains(succeeds("warpc wave.warp --std wgsl -t function"), "fn wave_position(");
}

static void depth_condenses(void **state) {
  (void)state;
  const char *usual = succeeds("warpc wave.warp");
  assert_string_equal(succeeds("warpc wave.warp --depth 8"), usual);
  assert_true(statements_in(succeeds("warpc wave.warp --depth 1")) > statements_in(usual));
  assert_true(statements_in(succeeds("warpc wave.warp --depth 0")) <= statements_in(usual));
}

static void space_overrides_the_pragma(void **state) {
  (void)state;
  put_file("world/wave.warp", "#pragma space(world)\n" WAVE);
  const char *world = succeeds("warpc world/wave.warp");
  assert_contains(world, "uViewMatrix");
  assert_string_equal(succeeds("warpc wave.warp --space world"), world);
  assert_string_equal(succeeds("warpc world/wave.warp --space model"), succeeds("warpc wave.warp"));
}

static void normals_can_be_left_or_approximated(void **state) {
  (void)state;
  assert_contains(succeeds("warpc wave.warp --normals exact"), "cos(");
  assert_string_equal(succeeds("warpc wave.warp --normals exact"), succeeds("warpc wave.warp"));
  assert_lacks(succeeds("warpc wave.warp --normals none"), "cos(");
  assert_lacks(succeeds("warpc wave.warp --normals differences"), "cos(");
  assert_string_not_equal(succeeds("warpc wave.warp --normals differences:0.03125"),
                          succeeds("warpc wave.warp --normals differences"));
  assert_string_equal(succeeds("warpc wave.warp --normals differences:0.001"),
                      succeeds("warpc wave.warp --normals differences"));
}

static void macros_and_include_folders_reach_the_preprocessor(void **state) {
  (void)state;
  put_file("first/size.glsl", "const float size = 1.25;\n");
  put_file("second/size.glsl", "const float size = 2.75;\n");
  put_file("sized.warp", "#include \"size.glsl\"\n#if ON\noffset.x = size * AXIS;\n#endif\n");
  const char *shader = succeeds("warpc sized.warp -I first -I second -D ON -D AXIS=position.y");
  assert_contains(shader, "1.25");
  assert_string_equal(succeeds("warpc sized.warp -Ifirst -DON -DAXIS=position.y"), shader);
  put_file("size.glsl", "const float size = 3.5;\n");
  assert_contains(succeeds("warpc sized.warp -I first -D ON -D AXIS=position.y"), "3.5");
}

static void set_replaces_a_uniform(void **state) {
  (void)state;
  const char *shader = succeeds("warpc wave.warp --set amount=0.375");
  assert_contains(shader, "0.375");
  assert_lacks(shader, "float amount;");
  assert_contains(succeeds("warpc wave.warp --set 'amount=mouse.x / 2'"), "uniform vec2 mouse;");
  fails("warpc wave.warp --set amuont=1", 1, "amuont");
  fails("warpc wave.warp --set 'amount=vec2(1)'", 1, "vec2");
}

static void the_prefix_is_the_name_or_the_stem_made_legal(void **state) {
  (void)state;
  assert_contains(succeeds("warpc wave.warp -t function"), "vec3 wave_position(");
  assert_contains(succeeds("warpc wave.warp -t function --name sea"), "void sea_normal(");
  assert_contains(succeeds("warpc - -t function <wave.warp"), "void warp_tangent(");
  put_file("big-wave.warp", WAVE);
  assert_contains(succeeds("warpc big-wave.warp -t function"), "vec3 big_wave_position(");
  put_file("2 seas.v1.warp", WAVE);
  assert_contains(succeeds("warpc 2*.warp -t function"), "vec3 warp_2_seas_v1_position(");
  // Each would give a name that GLSL or WebGL does not allow.
  for (const char **stem = split_at("2d gl gl_x webgl a__b end_ _ ñ", " "); *stem; stem++) {
    put_file(printed("%s.warp", *stem), WAVE);
    const char *functions = succeeds(printed("warpc %s.warp -t function", *stem));
    assert_lacks(functions, "__");
    assert_lacks(functions, " gl_");
    assert_lacks(functions, " webgl_");
  }
}

static void g_comments_statements_with_their_source(void **state) {
  (void)state;
  const char *line = "offset.x = amount * sin(2 * position.y + time);";
  assert_contains(succeeds("warpc wave.warp -g"), line);
  assert_lacks(succeeds("warpc wave.warp"), line);
  // Neither the end of a comment nor a last backslash may escape from the comment.
  put_file("odd.warp", "offset.x = /* é */ sin(position.y) + \\\n  time; // ` ${x} </script>\n");
  for (const char **flags = split_at("--std=100 --std=300es --target=function", " "); *flags;
       flags++)
    assert_lacks(succeeds(printed("warpc odd.warp -g %s", *flags)), "\\\n");
}

static void fragment_shader_links_with_the_vertex_shader(void **state) {
  (void)state;
  for (const char **std = split_at("100 300es 310es 330", " "); *std; std++)
    succeeds(printed("warpc wave.warp --std %s -o a.vert --fragment a.frag && "
                     "warpc wave.warp --std %s -o a.vert --fragment lit.frag --shading lit && "
                     "glslangValidator -l a.vert a.frag && glslangValidator -l a.vert lit.frag",
                     *std, *std));
  assert_contains(file_text("a.frag"), "abs(");
  assert_string_not_equal(file_text("a.frag"), file_text("lit.frag"));
  succeeds("warpc wave.warp --std 330 -o a.vert --fragment normal.frag --shading normal");
  assert_string_equal(file_text("normal.frag"), file_text("a.frag"));
}

static const char *reflected(const char *filter) {
  return succeeds(printed("jq -cj '%s' out.json", filter));
}

static void reflect_describes_the_interface(void **state) {
  (void)state;
  put_file("sail.warp", "#pragma space(world)\n"
                        "uniform vec2 wind = vec2(1, -0.5);\n#pragma range(wind, -2, 2)\n"
                        "uniform float gusts[2];\nin float slack;\nout float vLift;\n"
                        "vLift = detach(slack) * gusts[1];\noffset.xz = vLift * wind * time;\n");
  succeeds("warpc sail.warp --reflect out.json");
  assert_string_equal(reflected("[.name, .space]"), "[\"sail\",\"world\"]");
  succeeds("jq -e '.uniforms[] | select(.name == \"wind\") | "
           "[.type, .default, .range] == [\"vec2\", [1, -0.5], [-2, 2]]' out.json");
  assert_string_equal(reflected(".uniforms[] | select(.name == \"gusts\") | [.length, .default]"),
                      "[2,null]");
  assert_string_equal(reflected(".uniforms[] | select(.builtin).name"), "time");
  assert_contains(reflected("[.uniforms[].name]"), "\"uViewMatrix\"");
  assert_contains(reflected("[.attributes[].name]"), "\"slack\"");
  assert_contains(reflected("[.varyings[].name]"), "\"vLift\"");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(an_html_output_is_the_preview_unless_told, start_project),
      cmocka_unit_test_setup(std_picks_the_dialect, start_project),
      cmocka_unit_test_setup(depth_condenses, start_project),
      cmocka_unit_test_setup(space_overrides_the_pragma, start_project),
      cmocka_unit_test_setup(normals_can_be_left_or_approximated, start_project),
      cmocka_unit_test_setup(macros_and_include_folders_reach_the_preprocessor, start_project),
      cmocka_unit_test_setup(set_replaces_a_uniform, start_project),
      cmocka_unit_test_setup(the_prefix_is_the_name_or_the_stem_made_legal, start_project),
      cmocka_unit_test_setup(g_comments_statements_with_their_source, start_project),
      cmocka_unit_test_setup(fragment_shader_links_with_the_vertex_shader, start_project),
      cmocka_unit_test_setup(reflect_describes_the_interface, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
