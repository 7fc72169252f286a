// --mesh, and the targets that write a model.
#include <math.h>
#include <string.h>

#include "obj_vectors.h"
#include "project.h"

#define ON_SQUARE "warpc --mesh square.obj "
#define LEVELS "uniform sampler2D map; offset.z = texture(map, uv).r;"

static const char SQUARE[] = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"
                             "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n";

static int start_with_square(void **state) {
  start_project(state);
  put_file("square.obj", SQUARE);
  size_t length = 0;
  const char *image = load_bytes("tests/meshes/levels.png", &length);
  save_bytes(project_path("levels.png"), image, length);
  return 0;
}

static void assert_plane_normals(const char *line, double slope_x, double slope_y) {
  Vectors normals = vectors_in(succeeds(line), "vn");
  for (int i = 0; i < normals.count; i++) {
    assert_close(normals.items[i][0] / normals.items[i][2], -slope_x);
    assert_close(normals.items[i][1] / normals.items[i][2], -slope_y);
  }
}

static double height_of(const char *line, int vertex) {
  return vectors_in(succeeds(line), "v").items[vertex][2];
}

// A JSON file, through a filter of jq.
static const char *in_json(const char *name, const char *filter) {
  return succeeds(printed("jq -cj '%s' %s", filter, name));
}

static void baking_takes_defaults_settings_and_the_slopes_of_uv(void **state) {
  (void)state;
  put_file("tilt.warp", "uniform float k = 0.5;\noffset.z = k * uv.x + (2 + time) * uv.y;\n");
  assert_close(height_of(ON_SQUARE "tilt.warp", 2), 2.5);
  assert_plane_normals(ON_SQUARE "tilt.warp", 0.5, 2);
  assert_plane_normals(ON_SQUARE "tilt.warp --set k=3 --set time=1", 3, 3);
  assert_plane_normals(ON_SQUARE "tilt.warp --normals none", 0, 0);
  put_file("whole.vert", "uniform float unset;\nvarying float v;\nvoid main() { v = unset;\n"
                         "gl_Position = projectionMatrix * modelViewMatrix * "
                         "vec4(position.xy, 2.0 * uv.x, 1.0); }\n");
  assert_plane_normals(ON_SQUARE "whole.vert", 2, 0);
}

static void each_vertex_takes_its_own_way_through_loops_and_calls(void **state) {
  (void)state;
  succeeds(ON_SQUARE "-e 'offset.z = dot(position, position);' --tolerance 0.001 -t prepare "
                     "-o fine.obj");
  put_file("steps.warp", "float climb(float x) { float sum = 0;\n"
                         "  for (float k = 0; k < x; k++) sum += k > 3 ? sin(k) : x;\n"
                         "  return sum; }\n"
                         "offset.z = climb(8 * position.x) - climb(16 * position.y);\n");
  Vectors points = vectors_in(succeeds("WARPC_KEEP=1 warpc steps.warp --mesh fine.obj"), "v");
  assert_true(points.count > 100);
  for (int i = 0; i < points.count; i++) {
    double x = 8 * points.items[i][0], y = 16 * points.items[i][1], wanted = 0;
    for (int k = 0; k < x; k++) wanted += k > 3 ? sin(k) : x;
    for (int k = 0; k < y; k++) wanted -= k > 3 ? sin(k) : y;
    assert_close(points.items[i][2] / 8, wanted / 8);
  }
}

static void the_number_of_threads_changes_no_byte(void **state) {
  (void)state;
  const char *bake = ON_SQUARE "-e 'offset.z = fbm(position + 0.1 * time, 3) + 1e-6 * uv.x;' "
                               "--tolerance 0.002 --during 1 --frames 4 -w";
  succeeds(printed("WARPC_THREADS=1 %s -o a.glb && WARPC_THREADS=7 %s -o b.glb && cmp a.glb b.glb",
                   bake, bake));
  succeeds("warpc --mesh a.glb -e 'position.z = fbm(position, 8) * 1e-9 + float(gl_VertexID);' "
           "--slopes none -w -o c.obj");
  Vectors points = vectors_in(file_text("c.obj"), "v");
  assert_true(points.count > 1000);
  for (int i = 0; i < points.count; i++) assert_close(points.items[i][2], i);
  fails("WARPC_THREADS=7 warpc --mesh a.glb -o c.glb --slopes none -e 'float x = float(gl_VertexID "
        "- 700);"
        " while (abs(x) < 100.0) x *= 2.0; offset.z = x;'",
        1, "has not ended");
}

// The node stretches and mirrors the square, so in the world uv.x is x / -2.
static void world_space_carries_the_slopes_once(void **state) {
  (void)state;
  succeeds(ON_SQUARE "-e 'vec3(0)' -o a.gltf && jq '.nodes[0].scale = [-2, 3, 1]' a.gltf >b.gltf");
  const char *bake = "warpc --mesh b.gltf --space world -o c.obj -e";
  assert_plane_normals(printed("%s 'offset.z = uv.x + position.y;' && cat c.obj", bake), -0.5, 1);
  assert_plane_normals(
      printed("%s 'offset.z = uv.y * modelMatrix[1].y;' --node-space && cat c.obj", bake), 0, -1);
}

static void an_attribute_is_found_by_its_name(void **state) {
  (void)state;
  succeeds(ON_SQUARE "-e 'vec3(0)' -o a.gltf && jq '.meshes[0].primitives[0].attributes |= "
                     "(._SWAY = .TEXCOORD_0)' a.gltf >b.gltf");
  assert_plane_normals("warpc --mesh b.gltf -e 'in float sway; offset.z = 3 * sway;' -o c.obj -w "
                       "&& cat c.obj",
                       3, 0);
}

static void an_image_is_the_same_way_up_in_each_format(void **state) {
  (void)state;
  const char *bake = "warpc -e '" LEVELS "' --texture map=levels.png";
  assert_close(height_of(printed("%s --mesh square.obj", bake), 2), 0x1234 / 65535.0);
  succeeds(ON_SQUARE "-e 'vec3(0)' -o square.glb");
  assert_close(height_of(printed("%s --mesh square.glb -o a.obj && cat a.obj", bake), 2),
               0x1234 / 65535.0);
}

static void preparing_adds_the_slopes_that_the_shader_reads(void **state) {
  (void)state;
  static const char *const cases[][2] = {
      {"offset = normal * uv.x * uv.y;", "3"},
      {"uniform float unset; offset.z = unset * uv.x;", "2"},
      {"uniform sampler2D map; offset.z = texture(map, position.xy).r;", "1"},
      {"offset.z = position.x;", "0"}};
  for (int i = 0; i < LENGTH_OF(cases); i++) {
    succeeds(printed(ON_SQUARE "-e '%s' -t prepare -o a.gltf --reflect a.json", cases[i][0]));
    const char *slopes =
        "[.meshes[0].primitives[0].attributes | keys[] | select(test(\"SLOPES\"))]";
    assert_string_equal(in_json("a.gltf", printed("%s | length", slopes)), cases[i][1]);
    assert_string_equal(in_json("a.json", ".slopes.attributes | length"), cases[i][1]);
    assert_close(height_of("warpc --mesh a.gltf -e 'vec3(0)' -o a.obj && cat a.obj", 2), 0);
  }
}

// The bend is flat at both ends of the time, and at each whole second.
static void during_refines_for_the_moments_between(void **state) {
  (void)state;
  put_file("bend.warp", "offset.z = sin(PI * time) * position.x * position.x;\n");
  const char *prepare = ON_SQUARE "bend.warp -t prepare --tolerance 0.01";
  assert_int_equal(vectors_in(succeeds(prepare), "v").count, 4);
  assert_string_equal(succeeds(printed("%s --during 2", prepare)),
                      succeeds(printed("%s --set time=0.5", prepare)));
  fails(printed("%s --during 2 --set time=1 -Werror", prepare), 1, "--during does nothing");
}

static void welding_comes_after_refining(void **state) {
  (void)state;
  put_file("box.obj", load_text("tests/meshes/corpus/box.obj"));
  const char *bake = "warpc --mesh box.obj -e 'offset = normal + 0.001 * position * position;'";
  assert_int_equal(vectors_in(succeeds(printed("%s -w", bake)), "v").count, 24);
  assert_int_equal(vectors_in(succeeds(printed("%s --weld", bake)), "v").count, 8);
  Vectors points = vectors_in(succeeds(printed("%s --weld --tolerance 0.0001", bake)), "v");
  int on_top = 0;
  for (int i = 0; i < points.count; i++) on_top += points.items[i][1] > 2;
  assert_true(on_top > 4);
}

static void what_cannot_be_run_is_named(void **state) {
  (void)state;
  static const char *const cases[][3] = {
      {"uniform float k; offset.z = k;", "", "add --set k=VALUE"},
      {"struct S { float a; }; uniform S s[2]; offset.z = s[1].a;", "", "add --set s.a=VALUE"},
      {"offset = cameraPosition;", "", "add --set cameraPosition=VALUE"},
      {"offset.z = millis;", "--set time=2", "leaves 'millis' at zero"},
      {LEVELS, "", "add --texture map=FILE"},
      {LEVELS, "--texture mop=levels.png", "did you mean 'map'?"},
      {LEVELS, "--texture map=wave.warp", "not a PNG or JPEG"},
      {LEVELS, "--texture map=levels.png --texture map=levels.png", "two images"},
      {"uniform samplerCube c; offset.z = texture(c, position).r;", "", "only a sampler2D"},
      {"offset.z = color.r;", "", "has no attribute COLOR_0"},
      {"offset.z = color.r;", "-t prepare", "has no attribute COLOR_0"},
      {"in float sway; offset.z = sway;", "", "has no attribute _SWAY"},
      {"offset.z = gradient(uv.x * uv.x).x;", "--tolerance 0.1", "rests on slopes"},
      {"offset.z = float(gl_VertexID);", "--tolerance 0.1", "gl_VertexID"},
      {"void main() { gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0) + "
       "vec4(uv, 0.0, 0.0)); }",
       "", "depends on the camera"},
      {"offset.z = uv.x;", "-t prepare", "OBJ cannot hold the slopes"},
      {"offset.z = time;", "--frames 2 --during 1", "OBJ cannot hold --frames"},
      {"offset.z = 1.0;", "--frames 2 --during 1 -o a.glb", "--set NAME=time"},
      {"position", "-t preview --template wave.warp", "no {{mesh}}"}};
  for (int i = 0; i < LENGTH_OF(cases); i++)
    fails(printed(ON_SQUARE "-e '%s' %s", cases[i][0], cases[i][1]), 1, cases[i][2]);
}

static void wrong_usage_is_refused(void **state) {
  (void)state;
  static const char *const cases[][2] = {
      {"-o a.glb", "needs --mesh"},
      {"--mesh square.obj -o a.vert", "bake, prepare and preview"},
      {"--mesh missing.obj", "cannot read 'missing.obj'"},
      {"--mesh square.obj --texture map=missing.png", "cannot read 'missing.png'"},
      {"--mesh square.obj --texture map", "NAME=FILE"},
      {"--mesh square.obj --tolerance 0", "above 0"},
      {"--mesh square.obj --tolerance nan", "above 0"},
      {"--mesh square.obj --during 1", "needs --tolerance"},
      {"--weld -o a.html", "needs --mesh"},
      {"--node-space", "needs --mesh"},
      {"--mesh square.obj -t bake -o a.STL", "written as .glb, .gltf or .obj"},
      {"--mesh square.obj -o a.ply", "written as .glb, .gltf or .obj"},
      {"--mesh square.obj --frames 4", "needs --during"},
      {"--mesh square.obj --frames 257 --during 1", "from 1 to 256"},
      {"--mesh square.obj --frames 4 --during 1 -t prepare", "the bake target"},
      {"--mesh square.obj -o ./square.obj", "is an input"}};
  for (int i = 0; i < LENGTH_OF(cases); i++)
    fails(printed("warpc wave.warp %s", cases[i][0]), 2, cases[i][1]);
  assert_string_equal(file_text("square.obj"), SQUARE);
}

static void binary_output_is_piped_and_checked_whole(void **state) {
  (void)state;
  const char *bake = "warpc wave.warp --mesh a.glb";
  succeeds(printed(ON_SQUARE "wave.warp -o a.glb && %s -o b.glb && %s | cmp - b.glb", bake, bake));
  succeeds(printed("%s -o b.glb --check", bake));
  fails(printed("%s -o b.glb --check --set amount=0.25", bake), 1, "stale");
}

static void a_model_reads_only_its_own_folder(void **state) {
  (void)state;
  succeeds(ON_SQUARE "-e 'vec3(0)' -o a.gltf && mkdir model model2 && "
                     "jq -r '.buffers[0].uri' a.gltf | cut -d, -f2 | base64 -d >model/real.bin && "
                     "jq '.buffers[0].uri = \"data.bin\"' a.gltf >model/a.gltf && "
                     "cp model/real.bin model2 && ln -s real.bin model/data.bin");
  const char *bake = "warpc -e '" LEVELS "' --texture map=levels.png --mesh model/a.gltf";
  succeeds(printed("%s -o b.glb -MD", bake));
  assert_string_equal(file_text("b.glb.d"),
                      "b.glb: model/a.gltf levels.png model/data.bin\nmodel/data.bin:\n");
  fails(printed("%s -t bake -o model/real.bin", bake), 2, "is an input");
  fails(printed("%s -t prepare -o levels.png", bake), 2, "is an input");
  fails(printed("ln -sf ../model2/real.bin model/data.bin && %s", bake), 1, "symbolic link");
  fails(printed("rm model/data.bin && mkfifo model/data.bin && %s", bake), 1, "not a plain file");
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup(name, start_with_square)
  const struct CMUnitTest tests[] = {TEST(baking_takes_defaults_settings_and_the_slopes_of_uv),
                                     TEST(each_vertex_takes_its_own_way_through_loops_and_calls),
                                     TEST(the_number_of_threads_changes_no_byte),
                                     TEST(world_space_carries_the_slopes_once),
                                     TEST(an_attribute_is_found_by_its_name),
                                     TEST(an_image_is_the_same_way_up_in_each_format),
                                     TEST(preparing_adds_the_slopes_that_the_shader_reads),
                                     TEST(during_refines_for_the_moments_between),
                                     TEST(welding_comes_after_refining),
                                     TEST(what_cannot_be_run_is_named),
                                     TEST(wrong_usage_is_refused),
                                     TEST(binary_output_is_piped_and_checked_whole),
                                     TEST(a_model_reads_only_its_own_folder)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
