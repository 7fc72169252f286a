// --template and --print-template.
#include "project.h"

#include <string.h>

static void a_printed_template_gives_the_same_output(void **state) {
  (void)state;
  put_file("flag.warp", "offset.z = uv.x * sin(6 * uv.x - time);");
  static const char *const warps[] = {"wave.warp", "flag.warp --slopes mesh"};
  for (const char **target = split_at(TARGET_NAMES, " "); *target; target++) {
    succeeds(printed("warpc --print-template -t %s >own.txt", *target));
    for (int i = 0; i < LENGTH_OF(warps); i++) {
      if (i > 0 && strcmp(*target, "godot") == 0) continue;
      const char *command = printed("warpc %s -t %s", warps[i], *target);
      assert_string_equal(succeeds(printed("%s --template own.txt", command)), succeeds(command));
    }
  }
}

static void a_template_that_names_a_runtime_is_that_engines_module(void **state) {
  (void)state;
  put_file("flag.warp", "offset.z = uv.x * sin(6 * uv.x - time);");
  succeeds("warpc --print-template -t three >own.js");
  assert_string_equal(succeeds("warpc flag.warp --template own.js"),
                      succeeds("warpc flag.warp -t three"));
  put_file("own.js", "export default {{definition}};\n");
  fails("warpc wave.warp --template own.js", 1, "{{runtime");
}

static void only_a_template_that_can_fit_slopes_gets_them_unasked(void **state) {
  (void)state;
  put_file("flag.warp", "offset.z = uv.x * sin(6 * uv.x - time);");
  put_file("bare.js", "export default `{{reflect|js}} {{functions|js}}`;\n");
  put_file("fits.js", printed("%s{{#if slopes}}fit();{{/if}}\n", file_text("bare.js")));
  assert_contains(succeeds("warpc flag.warp -t three --template fits.js"), "fit();");
  fails("warpc flag.warp -t three --template bare.js", 1, "--slopes none");
}

static void a_missing_include_points_to_the_changelog(void **state) {
  (void)state;
  put_file("own.js", "{{include engines/warp.js}}\n`{{functions|js}}`;\n");
  fails("warpc wave.warp --template own.js", 1, "changelog");
}

static void a_template_can_rename_the_inputs(void **state) {
  (void)state;
  succeeds("warpc --print-template | sed s/aPosition/vertexPosition/g >own.vert");
  const char *shader = succeeds("warpc wave.warp --template own.vert");
  assert_contains(shader, "in vec3 vertexPosition;");
  assert_lacks(shader, "aPosition");
  fails("warpc --template own.vert -e 'uniform vec3 vertexPosition; vertexPosition'", 1,
        "vertexPosition");
}

static void a_mistake_in_a_template_is_shown_at_its_line(void **state) {
  (void)state;
  static const char *const cases[][2] = {
      {"{{wrap}}", "wrap"},        {"{{#if sunny}}{{/if}}", "sunny"},
      {"{{#if world}}", "if"},     {"{{/if}}", "if"},
      {"{{name|shout}}", "shout"}, {"{{include missing.js}}", "missing.js"},
      {"{{source}}", "filter"},
  };
  for (int i = 0; i < LENGTH_OF(cases); i++) {
    put_file("own.vert", printed("{{version}}\n\n%s\nvoid main() {}\n", cases[i][0]));
    const char *message =
        fails("warpc wave.warp --template own.vert -o old.vert", 1, "own.vert:3:");
    assert_contains(split_at(message, "\n")[0], cases[i][1]);
  }
  assert_string_equal(file_text("old.vert"), OLD_TEXT);
}

static void a_template_that_glslang_rejects_exits_with_3(void **state) {
  (void)state;
  succeeds("warpc --print-template | sed s/gl_Position/gl_Place/ >own.vert");
  const char *message = fails("warpc wave.warp --template own.vert -o old.vert", 3, "gl_Place");
  assert_contains(message, "template");
  assert_string_equal(file_text("old.vert"), OLD_TEXT);
  assert_contains(succeeds("warpc wave.warp --template own.vert --no-validate"), "gl_Place");
}

static void a_filter_does_not_excuse_a_broken_template(void **state) {
  (void)state;
  static const char *const broken[] = {
      "{{version}}\n// {{name|html}}\nvoid main() { gl_Place = vec4(0.0); }\n",
      "// {{name|html}}, it's here\nvoid main() { gl_Place = vec4(0.0); }\n",
      "{{version}}\nfloat {{name|js}}_x;\nvoid main() { gl_Place = vec4(0.0); }\n",
      "/* {{source|html}} */\n{{functions}}\nfloat f() { return gl_Place; }\n",
      "// {{name|js}}\n{{splice}}\ngl_Place = offset;\n"};
  for (int i = 0; i < LENGTH_OF(broken); i++) {
    put_file("own.vert", broken[i]);
    fails("warpc wave.warp --template own.vert", 3, "gl_Place");
  }
}

static void comments_say_nothing_about_a_template(void **state) {
  (void)state;
  put_file("own.glsl", "// Call these from void main().\n/*\n#version 100\n*/\n{{functions}}\n");
  assert_contains(succeeds("warpc wave.warp -t function --template own.glsl"), "wave_normal");
  put_file("own.vert", "{{version}}\n/*\nuniform float old;\n*/\nin vec3 p;\n"
                       "void  main() { gl_Position = p.xyzz; }\n");
  const char *reflection = succeeds("warpc wave.warp --template own.vert -o a.vert --reflect -");
  assert_contains(reflection, "\"p\"");
  assert_lacks(reflection, "old");
}

static void a_page_around_a_shader_is_not_taken_for_glsl(void **state) {
  (void)state;
  put_file("own.html", "<title>{{name|html}}</title>\n<script>\n{{vertex_shader}}\n</script>\n");
  assert_contains(succeeds("warpc wave.warp --template own.html"), "<title>wave</title>");
  put_file("own.js", "// {{name|js}}\nexport default `{{functions}}`;\n");
  assert_contains(succeeds("warpc wave.warp --template own.js"), "wave_tangent");
}

static void the_preview_pragma_goes_through_the_preprocessor(void **state) {
  (void)state;
  static const char *const cases[][2] = {
      {"#if 0\n#pragma preview(cube)\n#endif", "{}"},
      {"/*\n#pragma preview(cube)\n*/", "{}"},
      {"#include \"shape.glsl\"", "{\"shape\": \"torus\"}"},
      {"#include \"shape.glsl\"\n#pragma preview(cube)", "{\"shape\": \"cube\"}"},
      {"#define SIZE 300\n#pragma preview(plane, SIZE)",
       "{\"shape\": \"plane\", \"size\": 300.0}"}};
  put_file("shape.glsl", "#pragma preview(torus)\n");
  put_file("own.txt", "{{preview|js}}");
  for (int i = 0; i < LENGTH_OF(cases); i++) {
    put_file("shaped.warp", printed("%s\noffset.x = 1;", cases[i][0]));
    assert_string_equal(succeeds("warpc shaped.warp --template own.txt"), cases[i][1]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(a_printed_template_gives_the_same_output, start_project),
      cmocka_unit_test_setup(a_template_that_names_a_runtime_is_that_engines_module, start_project),
      cmocka_unit_test_setup(a_template_can_rename_the_inputs, start_project),
      cmocka_unit_test_setup(a_mistake_in_a_template_is_shown_at_its_line, start_project),
      cmocka_unit_test_setup(a_template_that_glslang_rejects_exits_with_3, start_project),
      cmocka_unit_test_setup(only_a_template_that_can_fit_slopes_gets_them_unasked, start_project),
      cmocka_unit_test_setup(a_missing_include_points_to_the_changelog, start_project),
      cmocka_unit_test_setup(a_filter_does_not_excuse_a_broken_template, start_project),
      cmocka_unit_test_setup(comments_say_nothing_about_a_template, start_project),
      cmocka_unit_test_setup(a_page_around_a_shader_is_not_taken_for_glsl, start_project),
      cmocka_unit_test_setup(the_preview_pragma_goes_through_the_preprocessor, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
