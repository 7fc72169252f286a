// The languages other than GLSL, as files. tests/browser checks the numbers that they give.
#include <string.h>

#include "project.h"

#define GODOT_SHADER \
  "shader_type spatial;\n// Mine.\nvoid vertex() {\n  VERTEX.z += sin(VERTEX.x + TIME);\n}\n"
#define HEIGHTS                                                                                   \
  "uniform sampler2D map;\n#pragma texture_step(map, 1 / 64)\nuniform mat3 turn;\noffset = turn " \
  "* texture(map, position.xy).rgb;\n"

static void a_refused_dialect_names_the_targets_that_take_it(void **state) {
  (void)state;
  static const char *const takers[][2] = {
      {"100 310es 330 450", "vertex or function or splice"},
      {"wgsl hlsl c js", "function"},
      {"godot", "function or godot or prepare"},
      {"godot3", "function or godot"},
  };
  for (int i = 0; i < LENGTH_OF(takers); i++)
    for (const char **dialect = split_at(takers[i][0], " "); *dialect; dialect++)
      for (const char **target = split_at(TARGET_NAMES " shader bake prepare", " "); *target;
           target++) {
        const char *line = printed("warpc wave.warp -t %s --std %s", *target, *dialect);
        if (strstr(takers[i][1], *target) && !strcmp(*target, "prepare"))
          fails(line, 2, "needs --mesh");
        else if (strstr(takers[i][1], *target))
          succeeds(line);
        else
          fails(line, 2,
                printed("error: --std %s needs -t %s, not %s\n", *dialect, takers[i][1], *target));
      }
}

static void a_warp_becomes_a_godot_shader_by_its_extension(void **state) {
  (void)state;
  put_file("placed.warp", "uniform float amount = 0.5;\noffset.x = amount * modelMatrix[3].y;\n");
  succeeds(
      "warpc placed.warp -o four.gdshader && warpc placed.warp --std godot3 -o three.gdshader");
  const char *four = file_text("four.gdshader"), *three = file_text("three.gdshader");
  assert_string_equal(four, succeeds("warpc placed.warp -t godot --std godot"));
  assert_contains(four, "shader_type spatial;\n");
  assert_contains(four, "\nuniform float amount = 0.5;\n");
  assert_contains(four, ", MODEL_MATRIX, amount);");
  assert_contains(three, ", WORLD_MATRIX, amount);");
}

static void a_godot_shader_is_mended_unless_the_target_is_named(void **state) {
  (void)state;
  put_file("mine.gdshader", GODOT_SHADER);
  succeeds("warpc mine.gdshader -o out.gdshader");
  const char *mended = file_text("out.gdshader");
  assert_string_equal(mended, succeeds("warpc mine.gdshader -t shader"));
  assert_contains(mended, "// Mine.\n");
  assert_contains(mended, "  VERTEX.z += sin(VERTEX.x + TIME);\n");
  assert_contains(mended, "NORMAL = ");
  const char *taken = succeeds("warpc mine.gdshader -t godot");
  assert_contains(taken, "mine_tangent(");
  assert_lacks(taken, "// Mine.\n");
}

static void godot_has_only_so_many_attributes(void **state) {
  (void)state;
  put_file("four.warp", "in float a, b;\nin vec2 c;\nin vec4 d;\noffset.x = a + b + c.y + d.w;\n");
  assert_contains(succeeds("warpc four.warp --slopes none -t godot"),
                  ", CUSTOM0.x, CUSTOM1.x, CUSTOM2.xy, CUSTOM3);");
  fails("warpc four.warp --slopes none -t godot --std godot3", 1, "no attribute left for 'a'");
  fails("warpc --slopes none -t godot -e 'in float a, b, c, d, e; offset.x = a + b + c + d + e;'",
        1, "no attribute left for 'e'");
  fails("warpc --slopes none -t godot -e 'in mat2 m; offset.xy = m[0];'", 1,
        "no attribute left for 'm'");
}

static void godot_keeps_its_own_names(void **state) {
  (void)state;
  const char *names = "TIME MY_MATRIX light source_color hint_up DEPTH AO RIM VIEW SCREEN_TEXTURE "
                      "ATTENUATION instance_index global named_normal";
  for (const char **name = split_at(names, " "); *name; name++) {
    put_file("named.warp", printed("uniform float %s;\noffset.x = %s;\n", *name, *name));
    fails("warpc named.warp -o old.vert -t godot", 1, printed("cannot be named '%s'", *name));
    assert_string_equal(file_text("old.vert"), OLD_TEXT);
    succeeds("warpc named.warp -t function --std godot");
  }
}

static void godot_has_each_attribute_where_its_importer_puts_it(void **state) {
  (void)state;
  put_file("sets.warp", "in float own;\nin vec2 uv1, uv3, texcoord_4;\nin vec4 tangent;\n"
                        "offset.xy = detach(own + uv1 + uv3 + texcoord_4 + tangent.w);\n");
  assert_contains(succeeds("warpc sets.warp -t godot"),
                  ", CUSTOM2.x, UV2, CUSTOM0.zw, CUSTOM1.xy, vec4(TANGENT, ");
  fails("warpc sets.warp -t godot --space world", 1, "the mesh's own 'tangent'");
  fails("warpc -t godot -e 'in vec3 uv1; offset = detach(uv1);'", 1, "'uv1' is a vec2");
  put_file("mine.gdshader",
           "shader_type spatial;\nvoid vertex() { VERTEX.z += UV.x * detach(CUSTOM0.x); }\n");
  assert_contains(succeeds("warpc mine.gdshader -t godot --slopes mesh"),
                  ", UV, CUSTOM0, CUSTOM1, CUSTOM2);");
  fails("warpc mine.gdshader -t godot --std godot3 --slopes none", 1,
        "no attribute left for 'CUSTOM0'");
}

static void godot_gets_an_arrays_default_by_its_elements(void **state) {
  (void)state;
  put_file("a.warp", "uniform vec2 rates[2] = vec2[2](vec2(1, 2), vec2(3, 0.33333334));\n"
                     "uniform float bare[2];\noffset.xy = rates[1] * bare[0] * pixelDensity;\n");
  const char *shader = succeeds("warpc a.warp -t godot");
  assert_contains(shader, "\nuniform float pixelDensity = 1.0;\n");
  assert_contains(shader,
                  "\nuniform vec2 rates_0 = vec2(1.0, 2.0);\n"
                  "uniform vec2 rates_1 = vec2(3.0, 0.33333334);\nuniform float bare[2];\n");
  assert_contains(shader, " vec2 aArray1[2] = {rates_0, rates_1};\n");
  assert_contains(shader, ", pixelDensity, aArray1, bare);");
  fails("warpc -t godot -e 'uniform float a[1] = float[1](1.0), a_0; offset.x = a[0] + a_0;'", 1,
        "an element of 'a' has that name");
}

static void godots_camera_is_the_viewers_in_a_shadow_pass(void **state) {
  (void)state;
  put_file("far.warp", "offset.y = distance(position, cameraPosition);\n");
  assert_contains(succeeds("warpc far.warp -t godot"), ", MAIN_CAM_INV_VIEW_MATRIX[3].xyz);");
  fails("warpc far.warp -t godot --std godot3", 1, "is the light's in a shadow pass");
  put_file("facing.gdshader",
           "shader_type spatial;\nvoid vertex() { VERTEX += MAIN_CAM_INV_VIEW_MATRIX[0].xyz; }\n");
  assert_contains(succeeds("warpc facing.gdshader -t godot"), "inverse(MAIN_CAM_INV_VIEW_MATRIX)");
  put_file("tint.warp", "out vec3 eye;\neye = cameraPosition;\noffset.y = position.x;\n");
  assert_contains(succeeds("warpc tint.warp -t godot --std godot3"), ", CAMERA_MATRIX[3].xyz, ");
}

static void godot_3_has_no_varyings_of_integers(void **state) {
  (void)state;
  put_file("row.warp", "flat out int row;\nrow = int(position.y);\noffset.y = position.x;\n");
  assert_contains(succeeds("warpc row.warp -t godot"), "\nvarying flat int row;\n");
  fails("warpc row.warp -t godot --std godot3", 1, "no varyings of integers");
}

// Gives where a shader that adds NORMAL in world space puts the origin, whose normal is z.
static const char *lifted(const char *declaration, const char *scales) {
  put_file("lift.gdshader", printed("shader_type spatial;\nrender_mode world_vertex_coords;\n%s\n"
                                    "void vertex() { VERTEX += NORMAL; }\n",
                                    declaration));
  succeeds("warpc lift.gdshader -t function --std c -w --slopes none -o lift.h");
  put_file("main.c",
           printed("#include <stdio.h>\n#include \"lift.h\"\n"
                   "int main(void) {\n"
                   "  float p[3] = {0}, n[3] = {0, 0, 1}, s[3] = {%s};\n"
                   "  float model[16] = {[0] = s[0], [5] = s[1], [10] = s[2], [15] = 1};\n"
                   "  lift_position(p, n, model);\n"
                   "  printf(\"%%g\", p[2] * s[2]);\n"
                   "}\n",
                   scales));
  return succeeds("cc main.c -lm -o main && ./main");
}

static void only_godot_3_normalises_a_normal_in_the_world(void **state) {
  (void)state;
  assert_string_equal(lifted("", "2, 2, 2"), "2");
  assert_string_equal(lifted("", "1, 1, 4"), "0.25");
  assert_string_equal(lifted("uniform vec4 tint : hint_color;", "2, 2, 2"), "1");
}

static void godot_shifts_an_int_by_an_int(void **state) {
  (void)state;
  put_file("shift.warp", "uniform int i;\noffset.x = float(i >> 3);\n");
  assert_contains(succeeds("warpc shift.warp -t godot"), "_i >> int(3u)");
  assert_contains(succeeds("warpc shift.warp -t godot --std godot3"), "_i >> int(3)");
}

static void godots_placeholders_need_its_language(void **state) {
  (void)state;
  put_file("own.txt",
           "{{godot_declarations}}\n{{functions}}\nvoid vertex() {\n{{godot_vertex}}\n}\n");
  assert_contains(succeeds("warpc wave.warp -t godot --template own.txt"), "VERTEX = ");
  fails("warpc wave.warp --template own.txt", 1, "godot");
}

static void a_c_header_is_also_cpp_and_is_for_editor_twice(void **state) {
  (void)state;
  put_file("heights.warp", HEIGHTS);
  put_file("bumps.warp", "uniform sampler2D map;\n#pragma texture_step(map, 1 / 64)\noffset.z = "
                         "texture(map, position.xy).r;\n");
  succeeds("for name in wave heights bumps; do "
           "warpc $name.warp -t function --std c -o $name.h || exit; done");
  put_file("main.c",
           "#include <stdio.h>\n"
           "#include \"wave.h\"\n#include \"heights.h\"\n#include \"bumps.h\"\n"
           "#include \"wave.h\"\n#include \"heights.h\"\n"
           "int main(void) {\n"
           "  const float texel[4] = {1, 2, 4, 0}, turn[9] = {0, 1, 0, 0, 0, 1, 1, 0, 0};\n"
           "  const warpc_texture map = {1, 1, texel, false};\n"
           "  float p[3] = {1, 0, 0}, n[3] = {1, 0, 0};\n"
           "  wave_normal(p, n, 0, 0.5f);\n"
           "  heights_position(p, &map, turn);\n"
           "  printf(\"%g %g %g, %.3f %.3f\", p[0], p[1], p[2], n[0], n[1]);\n"
           "}\n");
  for (const char **compiler = split_at("cc -std=c99,c++ -x c++ -std=c++11", ","); *compiler;
       compiler++) {
    const char *line =
        printed("%s -Wall -Wextra -Wpedantic -Werror main.c -lm -o main && ./main", *compiler);
    assert_string_equal(succeeds(line), "5 1 2, 0.707 -0.707");
  }
}

static void hlsl_has_a_wrapper_for_a_graph_node(void **state) {
  (void)state;
  put_file("w.warp", HEIGHTS);
  const char *functions = succeeds("warpc w.warp -t function --std hlsl");
  const char *parameters = "float3 w_in_position, float3 w_in_normal, float3 w_in_tangent, "
                           "Texture2D w_map, SamplerState w_mapSampler, float3x3 w_turn, "
                           "out float3 w_out_position, out float3 w_out_normal, "
                           "out float3 w_out_tangent";
  assert_contains(functions, printed("\nvoid w_float(%s) {\n", parameters));
  assert_contains(functions, printed("\nvoid w_half(%s) {\n", parameters));
}

static int most_parameters(const char *wgsl) {
  int most = 0;
  for (const char **line = split_at(wgsl, "\n"); *line; line++) {
    int count = 0;
    for (const char *at = *line; !strncmp(*line, "fn ", 3) && *at; at++) count += *at == ':';
    if (count > most) most = count;
  }
  return most;
}

static void no_function_has_more_parameters_than_browsers_take(void **state) {
  (void)state;
  put_file("wide.warp",
           "struct Cloud { float points[64]; };\n"
           "float sum(Cloud c) { float s = 0; for (int i = 0; i < 64; i++) s = sin(s + "
           "c.points[i]); return s; }\n"
           "Cloud a, b;\n"
           "for (int i = 0; i < 64; i++) {\n"
           "  a.points[i] = sin(float(i + 1) * position.x) * position.y * position.z;\n"
           "  b.points[i] = cos(a.points[i]);\n"
           "}\n"
           "offset = vec3(sum(a), sum(b), 0);\n");
  assert_in_range(most_parameters(succeeds("warpc wide.warp -t function --std wgsl")), 3, 255);
  const char *many = "{ seq -f 'uniform float u%%g;' %d; echo 'offset.x = u1;'; } | warpc - -w -t "
                     "function --std wgsl";
  assert_int_equal(most_parameters(succeeds(printed(many, 252))), 255);
  fails(printed(many, 253), 1, "more than 255 parameters");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(no_function_has_more_parameters_than_browsers_take, start_project),
      cmocka_unit_test_setup(a_refused_dialect_names_the_targets_that_take_it, start_project),
      cmocka_unit_test_setup(a_warp_becomes_a_godot_shader_by_its_extension, start_project),
      cmocka_unit_test_setup(a_godot_shader_is_mended_unless_the_target_is_named, start_project),
      cmocka_unit_test_setup(godot_has_only_so_many_attributes, start_project),
      cmocka_unit_test_setup(godot_keeps_its_own_names, start_project),
      cmocka_unit_test_setup(godot_has_each_attribute_where_its_importer_puts_it, start_project),
      cmocka_unit_test_setup(godot_gets_an_arrays_default_by_its_elements, start_project),
      cmocka_unit_test_setup(godots_camera_is_the_viewers_in_a_shadow_pass, start_project),
      cmocka_unit_test_setup(godot_3_has_no_varyings_of_integers, start_project),
      cmocka_unit_test_setup(only_godot_3_normalises_a_normal_in_the_world, start_project),
      cmocka_unit_test_setup(godot_shifts_an_int_by_an_int, start_project),
      cmocka_unit_test_setup(godots_placeholders_need_its_language, start_project),
      cmocka_unit_test_setup(a_c_header_is_also_cpp_and_is_for_editor_twice, start_project),
      cmocka_unit_test_setup(hlsl_has_a_wrapper_for_a_graph_node, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
