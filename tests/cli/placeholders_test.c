// What users' templates rest on: the placeholders, filters, conditions and dialects of the manual.
// Godot's placeholders are in languages_test.c, and {{preview}} is in template_test.c.
#include <string.h>

#include "project.h"

#define CUBE_MAP "--slopes none -e 'uniform samplerCube sky; texture(sky, position).rgb'"

// A shader in the manual's form: GLSL ES 3.00, with one declaration on each line.
#define OWN_SHADER                                                        \
  "in vec3 corner;\nin vec3 facing;\nout vec3 lit;\nuniform mat4 mvp;\n"  \
  "uniform sampler2D paint;\n{{declarations}}\n"                          \
  "void main() {\n  vec3 position = corner, normal = facing;\n{{warp}}\n" \
  "  lit = normal;\n  gl_Position = mvp * vec4(position, 1.0);\n}\n"

static char *filled(const char *template, const char *arguments) {
  put_file("own.txt", template);
  return succeeds(printed("warpc --template own.txt %s", arguments));
}

// Fills a text inside a page, where it need not be GLSL.
static const char *in_a_page(const char *text, const char *arguments) {
  const char *page = filled(printed("<title>{{name|html}}</title>\n%s", text), arguments);
  return strchr(page, '\n') + 1;
}

static void placeholders_give_what_the_targets_write(void **state) {
  (void)state;
  // A text, and the flags of an output that holds what it becomes.
  static const char *const cases[][2] = {
      {"{{splice}}", "-t splice"},
      {"{{functions}}", "-t function"},
      {"{{functions wgsl}}", "-t function --std wgsl"},
      {"{{functions hlsl}}", "-t function --std hlsl"},
      {"{{vertex_shader}}", ""},
      {"{{vertex_shader none}}", "--normals none"},
  };
  for (int i = 0; i < LENGTH_OF(cases); i++) {
    const char *code = in_a_page(cases[i][0], "wave.warp");
    const char *output = succeeds(printed("warpc wave.warp %s", cases[i][1]));
    assert_contains(output, code);
    // Only the header's comments may be left over.
    for (const char **line = split_at(replaced(output, code, ""), "\n"); *line; line++)
      assert_memory_equal(*line, "//", 2);
  }
}

static void a_built_in_shader_can_be_included(void **state) {
  (void)state;
  assert_string_equal(filled("// {{include vertex.vert}}\n", "wave.warp"),
                      succeeds("warpc wave.warp"));
}

static void the_header_lists_defaults_and_ranges(void **state) {
  (void)state;
  put_file("sail.warp", "uniform float gain = 0.5;\n#pragma range(gain, -1, 2)\n"
                        "uniform vec3 wind = vec3(1, 0, 0.25);\noffset = gain * wind;\n");
  const char *header = in_a_page("{{header}}\n", "sail.warp");
  assert_contains(header, "//   gain = 0.5, from -1.0 to 2.0\n");
  assert_contains(header, "//   wind = vec3(1.0, 0.0, 0.25)\n");
}

static void name_and_reflect_are_those_of_the_flags(void **state) {
  (void)state;
  assert_string_equal(in_a_page("{{name}}\n", "wave.warp"), "wave\n");
  assert_string_equal(in_a_page("{{name}}\n", "wave.warp --name sea"), "sea\n");
  put_file("page.json", in_a_page("{{reflect}}", "wave.warp --reflect flag.json"));
  assert_string_equal(succeeds("jq -c . page.json"), succeeds("jq -c . flag.json"));
  assert_contains(succeeds("jq -c '[.uniforms[].name]' page.json"), "\"time\",\"amount\"");
}

static void javascript_goes_on_the_object_that_is_named(void **state) {
  (void)state;
  const char *statements = in_a_page("{{cpu own}}", "wave.warp");
  for (const char **name = split_at("position normal tangent", " "); *name; name++)
    assert_contains(statements, printed("own.%s = ", *name));
  assert_contains(in_a_page("{{cpu own}}", "-e 'normal * uv.x' --slopes mesh"), "own.slopes = ");

  const char *moved = in_a_page("{{precompute own}}\n{{reflect}}",
                                "-e 'sin(time) * cos(time) * position' --reflect flag.json");
  assert_contains(moved, "own.compute = ");
  assert_contains(moved, "\"precomputed\"");
  assert_lacks(file_text("flag.json"), "\"precomputed\"");
  assert_lacks(in_a_page("{{precompute own}}", "-e 'sin(position)'"), "own.compute");
}

static void a_language_says_what_it_lacks(void **state) {
  (void)state;
  assert_contains(in_a_page("{{functions c}}", CUBE_MAP), "// lacks: 3D, cube");
  assert_contains(in_a_page("{{cpu own}}", CUBE_MAP), "own.lack = ");
}

static void mesh_gives_the_model_and_the_images(void **state) {
  (void)state;
  assert_string_equal(in_a_page("{{mesh}}\n", "wave.warp -t preview"), "{}\n");
  put_file("one.obj", "v 0 0 0\nv 1 0 0\nv 0 2 0\nf 1 2 3\n");
  put_file("map.warp", "uniform sampler2D map;\noffset = texture(map, position.xy).rgb;\n");
  shell_output(NULL, printed("cp docs/examples/meshes/hills.png '%s'", project_path(".")));
  const char *arguments =
      "map.warp --slopes none -t preview --mesh one.obj --texture map=hills.png";
  put_file("mesh.json", in_a_page("{{mesh}}", arguments));
  succeeds("jq -e .mesh.vUpward mesh.json");
  succeeds("jq -r .images.map mesh.json | base64 -d | cmp - hills.png");
  const char *numbers = "jq -r .mesh.%s mesh.json | base64 -d | od -An -v -t %s | xargs";
  assert_string_equal(succeeds(printed(numbers, "triangles", "u4")), "0 1 2\n");
  assert_string_equal(succeeds(printed(numbers, "attributes.position", "f4")),
                      "0 0 0 1 0 0 0 2 0\n");
}

static void filters_make_text_safe(void **state) {
  (void)state;
  put_file("odd.warp", "// </script> <!-- `${x}` \\n & \"a\" 'b' {{name}}\nposition");
  assert_string_equal(in_a_page("{{source|js}}", "odd.warp"),
                      "// <\\/script> <\\!-- \\`\\${x}\\` \\\\n & \"a\" 'b' {{name}}\nposition");
  assert_string_equal(in_a_page("{{source|html}}", "odd.warp"),
                      "// &#60;/script&#62; &#60;!-- `${x}` \\n &#38; &#34;a&#34; &#39;b&#39; "
                      "{{name}}\nposition");
  assert_contains(in_a_page("{{reflect|html}}", "wave.warp"), "&#34;space&#34;");
  assert_contains(in_a_page("{{functions wgsl|html}}", "wave.warp"), "ptr&#60;function");
  assert_string_equal(in_a_page("{{vertex_shader none|js}}", "wave.warp"),
                      in_a_page("{{vertex_shader none}}", "wave.warp"));
}

static void braces_with_no_name_are_text(void **state) {
  (void)state;
  const char *text = "function f() {{ return 1; }}\n";
  assert_string_equal(in_a_page(text, "wave.warp"), text);
}

static void each_condition_is_true_only_when_it_should_be(void **state) {
  (void)state;
  const char *names =
      "world normal uv color modelMatrix viewMatrix projectionMatrix slopes samplers es100";
  // The arguments, and the conditions that they make true.
  static const char *const cases[][2] = {
      {"wave.warp", ""},
      {"wave.warp --space world", "world "},
      {"-e normal --slopes none", "normal "},
      {"-e uv.xyx --slopes none", "uv "},
      {"-e color.rgb --slopes none", "color "},
      {"-e 'modelMatrix[3].xyz'", "modelMatrix "},
      {"view.vert", "viewMatrix "},
      {"projection.vert", "projectionMatrix "},
      {"-e uv.xyx --slopes mesh", "uv slopes "},
      {CUBE_MAP " --slopes none", "samplers "},
      {"wave.warp --std 100", "es100 "},
  };
  const char *shader =
      "void main() {\n  vec3 moved = position + %sMatrix[3].xyz;\n"
      "  gl_Position = projectionMatrix * modelViewMatrix * vec4(moved, 1.0);\n}\n";
  put_file("view.vert", printed(shader, "view"));
  put_file("projection.vert", printed(shader, "projection"));
  const char *text = "";
  for (const char **name = split_at(names, " "); *name; name++)
    text = printed("%s{{#if %s}}%s {{/if}}", text, *name, *name);
  for (int i = 0; i < LENGTH_OF(cases); i++)
    assert_string_equal(in_a_page(text, printed("-w %s", cases[i][0])), cases[i][1]);
}

static void conditions_nest_and_leave_no_lines(void **state) {
  (void)state;
  const char *text = "{{#if world}}\nworld\n"
                     "  {{#if es100}}\nold\n  {{#else}}\nnew\n  {{/if}}\n"
                     "{{#else}}\nmodel{{#if es100}}, old{{#else}}, new{{/if}}\n{{/if}}\nend\n";
  assert_string_equal(in_a_page(text, "wave.warp"), "model, new\nend\n");
  assert_string_equal(in_a_page(text, "wave.warp --std 100"), "model, old\nend\n");
  assert_string_equal(in_a_page(text, "wave.warp --space world"), "world\nnew\nend\n");
  assert_string_equal(in_a_page(text, "wave.warp --space world --std 100"), "world\nold\nend\n");
}

static void declarations_are_respelt_for_the_dialect(void **state) {
  (void)state;
  // A dialect, its first lines, and other lines that it must have.
  static const char *const cases[][3] = {
      {"100", "#version 100\nprecision highp float;\n",
       "attribute vec3 facing;|varying vec3 lit;|uniform mat4 mvp;|uniform float amount;"},
      {"300es", "#version 300 es\nprecision highp float;\n", "in vec3 facing;|out vec3 lit;"},
      {"310es", "#version 310 es\nprecision highp float;\n", "in vec3 facing;|out vec3 lit;"},
      {"330", "#version 330 core\n", "in vec3 facing;|out vec3 lit;"},
      {"450", "#version 450\n",
       "layout(location = 1) in vec3 facing;|layout(location = 0) out vec3 lit;|"
       "  mat4 mvp;\n  float time;\n  float amount;\n};|"
       "layout(set = 0, binding = 1) uniform sampler2D paint;"},
  };
  for (int i = 0; i < LENGTH_OF(cases); i++) {
    const char *shader =
        filled("{{version}}\n" OWN_SHADER, printed("wave.warp --std %s", cases[i][0]));
    assert_memory_equal(shader, cases[i][1], strlen(cases[i][1]));
    for (const char **line = split_at(cases[i][2], "|"); *line; line++)
      assert_contains(shader, printed("\n%s\n", *line));
  }
}

static void a_template_with_its_own_version_is_left_as_it_is(void **state) {
  (void)state;
  const char *start = "#version 450\nlayout(location = 3) in vec3 corner;\nvoid main() {\n"
                      "vec3 position = corner;\nfloat time = 1.0, amount = 2.0;\n";
  const char *end = "{{splice}}\ngl_Position = vec4(position + offset + dodx + dody + dodz, 1);\n}";
  const char *shader = filled(printed("%s%s", start, end), "wave.warp -t splice --std 450");
  assert_memory_equal(shader, start, strlen(start));
}

static void reflection_lists_what_the_template_declares(void **state) {
  (void)state;
  filled("{{version}}\n" OWN_SHADER, "wave.warp --reflect out.json");
  assert_string_equal(
      succeeds("jq -j '.attributes, .uniforms, .varyings | map(.name) | \"\\(.)\"' out.json"),
      "[\"corner\",\"facing\"][\"mvp\",\"paint\",\"time\",\"amount\"][\"lit\"]");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(placeholders_give_what_the_targets_write, start_project),
      cmocka_unit_test_setup(a_built_in_shader_can_be_included, start_project),
      cmocka_unit_test_setup(the_header_lists_defaults_and_ranges, start_project),
      cmocka_unit_test_setup(name_and_reflect_are_those_of_the_flags, start_project),
      cmocka_unit_test_setup(javascript_goes_on_the_object_that_is_named, start_project),
      cmocka_unit_test_setup(a_language_says_what_it_lacks, start_project),
      cmocka_unit_test_setup(mesh_gives_the_model_and_the_images, start_project),
      cmocka_unit_test_setup(filters_make_text_safe, start_project),
      cmocka_unit_test_setup(braces_with_no_name_are_text, start_project),
      cmocka_unit_test_setup(each_condition_is_true_only_when_it_should_be, start_project),
      cmocka_unit_test_setup(conditions_nest_and_leave_no_lines, start_project),
      cmocka_unit_test_setup(declarations_are_respelt_for_the_dialect, start_project),
      cmocka_unit_test_setup(a_template_with_its_own_version_is_left_as_it_is, start_project),
      cmocka_unit_test_setup(reflection_lists_what_the_template_declares, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
