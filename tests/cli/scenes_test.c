// A glTF file is one model, however its nodes place it and however it is packed.
//
// corpus/arm.glb is a skinned tube in centimetres with z up, which has a morph target and an
// animation. gltfpack and glTF Transform made the other arms from it.
#include <math.h>
#include <string.h>

#include "obj_vectors.h"
#include "project.h"

#define LEAN "warpc -w -e 'offset.x = 0.2 * position.y * position.y + 0.1 * uv.x;' "
#define STILL "warpc -w -e 'vec3(0)' "

static int start_with_models(void **state) {
  start_project(state);
  shell_output(NULL,
               printed("cp tests/meshes/corpus/* docs/examples/cube.obj '%s'", project_path("")));
  return 0;
}

static Vectors vectors_of(const char *line, const char *keyword) {
  return vectors_in(succeeds(printed("%s -o seen.obj && cat seen.obj", line)), keyword);
}

static double furthest(Vectors from, Vectors to) {
  double most = 0;
  for (int i = 0; i < from.count; i++) {
    double least = INFINITY, *a = from.items[i];
    for (double(*b)[3] = to.items; b < to.items + to.count; b++)
      least = fmin(least, hypot(hypot(a[0] - (*b)[0], a[1] - (*b)[1]), a[2] - (*b)[2]));
    most = fmax(most, least);
  }
  return most;
}

static void assert_alike(const char *first, const char *second, double slack) {
  for (const char **keyword = split_at("v vn vt", " "); *keyword; keyword++) {
    Vectors a = vectors_of(first, *keyword), b = vectors_of(second, *keyword);
    double gap = fmax(furthest(a, b), furthest(b, a));
    if (!(gap <= slack)) fail_test("'%s' is %g apart in\n%s\n%s", *keyword, gap, first, second);
  }
}

// Writes b.gltf: the arm, through a filter of jq.
static void edit_arm(const char *filter) {
  succeeds(
      printed(STILL "--node-space --mesh arm.glb -o a.gltf && jq '%s' a.gltf >b.gltf", filter));
}

static const char *in_json(const char *name, const char *filter) {
  return succeeds(printed("jq -cj '%s' %s", filter, name));
}

#define UNSKINNED "del(.skins, .animations) | .scenes = [{nodes: [0]}] | .nodes = "

static const char *const scenes[] = {
    ".", UNSKINNED "[{mesh: 0, scale: [0.01, 0.01, 0.01], rotation: [-0.6, 0, 0, 0.8]}]",
    UNSKINNED "[{scale: [0.01, -0.02, 0.005], children: [1, 2]}, {mesh: 0},"
              " {mesh: 0, rotation: [0.2, 0.4, 0.4, 0.8], translation: [300, 0, 0]}]",
    UNSKINNED "[{mesh: 0, scale: [0.01, 0.01, 0.01], extensions: {EXT_mesh_gpu_instancing:"
              " {attributes: {TRANSLATION: .meshes[0].primitives[0].attributes.POSITION}}}}]"};

// OBJ has no nodes, so a model that has been through it shows what the scene looks like.
static void the_warp_sees_the_scene(void **state) {
  (void)state;
  const char *bend = "warpc -w -e 'offset.x = 0.2 * position.y * position.y;'";
  for (int i = 0; i < LENGTH_OF(scenes); i++) {
    edit_arm(scenes[i]);
    succeeds(printed(STILL "--mesh b.gltf -o flat.obj && %s --mesh b.gltf -o baked.glb", bend));
    assert_alike(STILL "--mesh baked.glb", printed("%s --mesh flat.obj", bend), 1e-5);
  }
}

// An engine gives the shader each mesh as it is stored, as --node-space does.
static void a_prepared_model_bends_in_an_engine_as_it_bakes(void **state) {
  (void)state;
  for (int i = 0; i < LENGTH_OF(scenes); i++) {
    edit_arm(scenes[i]);
    succeeds(LEAN "--mesh b.gltf -t prepare -o ready.glb");
    assert_alike(STILL "--mesh ready.glb", STILL "--mesh b.gltf", 1e-5);
    assert_alike(LEAN "--mesh ready.glb --node-space", LEAN "--mesh b.gltf", 1e-4);
  }
}

static void nodes_skins_and_animations_stay(void **state) {
  (void)state;
  const char *kept = "[.nodes, .skins, .animations, .scenes]";
  edit_arm(".");
  succeeds(LEAN "--mesh b.gltf -o c.gltf");
  assert_string_equal(in_json("c.gltf", kept), in_json("b.gltf", kept));
  // The weights' channel follows the mesh to its new node.
  edit_arm("del(.skins) | (.nodes[] | select(.mesh)) |= (del(.skin) | .scale = [2, 2, 2])");
  succeeds(LEAN "--mesh b.gltf -t prepare -o c.gltf");
  assert_string_equal(
      in_json("c.gltf",
              ".nodes[.animations[0].channels[].target | select(.path == \"weights\").node]"
              " | [.name, .mesh, .matrix[0]]"),
      "[\"arm_mesh\",0,0.5]");
}

// An engine turns a skinned mesh over by its node, which preparing leaves as it is.
static void a_mirrored_skin_keeps_its_triangles(void **state) {
  (void)state;
  edit_arm("(.nodes[] | select(.name == \"root\")).scale[0] *= -1");
  succeeds(
      STILL
      "--mesh b.gltf -t prepare -o c.gltf && jq 'del(.skins, .nodes[].skin)' c.gltf >d.gltf && "
      "jq 'del(.skins, .nodes[].skin)' b.gltf >e.gltf");
  const char *faces = STILL "--mesh %s.gltf -o seen.obj && grep ^f seen.obj";
  assert_string_equal(succeeds(printed(faces, "d")), succeeds(printed(faces, "e")));
}

static void node_space_keeps_things_apart(void **state) {
  (void)state;
  edit_arm(UNSKINNED "[{mesh: 0, children: [1]}, {mesh: 0, translation: [0, 500, 0]}]");
  succeeds(LEAN "--mesh b.gltf --node-space -o c.gltf && " LEAN "--mesh b.gltf -o d.gltf");
  assert_string_equal(in_json("c.gltf", ".meshes | length"), "1");
  assert_string_equal(in_json("d.gltf", ".meshes | length"), "2");
  fails(LEAN "--mesh b.gltf --node-space -o a.html", 1, "one model space");
}

static void a_hidden_node_is_warped_and_a_flattened_one_refused(void **state) {
  (void)state;
  edit_arm(UNSKINNED "[{mesh: 0, scale: [0, 0, 0]}]");
  succeeds("warpc -e 'offset.z = 7.0;' --mesh b.gltf -o c.gltf");
  assert_string_equal(
      in_json("c.gltf", ".accessors[.meshes[0].primitives[0].attributes.POSITION].max[2]"), "207");
  edit_arm(UNSKINNED "[{mesh: 0, scale: [1, 0, 1]}]");
  fails(LEAN "--mesh b.gltf -o c.gltf", 1, "flattens it");
}

static void a_packed_model_bakes_as_its_plain_twin(void **state) {
  (void)state;
  static const char *const packings[] = {"draco", "draco-sequential", "meshopt"};
  for (int i = 0; i < LENGTH_OF(packings); i++) {
    succeeds(printed(LEAN "--mesh arm-%s.glb -o c.gltf", packings[i]));
    assert_lacks(file_text("c.gltf"), "compression");
    assert_string_equal(in_json("c.gltf", "[.skins, .animations, .images] | map(length)"),
                        "[1,1,1]");
    assert_alike(STILL "--mesh c.gltf", LEAN "--mesh arm.glb", 0.01);
  }
}

// Saves bad.glb, with bytes changed after the first place where `mark` stands.
static void spoil(const char *name, const char *mark, size_t offset, const char *bytes) {
  size_t length = 0, at = 0;
  char *file = load_bytes(project_path(name), &length);
  while (memcmp(file + at, mark, strlen(mark)) != 0) assert_true(++at < length - strlen(mark));
  for (size_t i = 0; bytes[i]; i++) file[at + offset + i] = bytes[i];
  save_bytes(project_path("bad.glb"), file, length);
}

static void a_packed_model_that_is_damaged_or_too_large_is_refused(void **state) {
  (void)state;
  const char *bake = STILL "--mesh bad.glb -o c.glb";
  spoil("arm-draco.glb", "DRACO", 12, "\x10\xFF\xFF\xFF\x7F"); // the counts of vertices and faces
  fails(bake, 1, "more than 4000000 triangles");
  spoil("arm-draco-sequential.glb", "DRACO", 11, "\x10\xFF\xFF\xFF\x7F");
  fails(bake, 1, "more than 12000000 vertices");
  spoil("arm-draco.glb", "DRACO", 11, "\x07");
  fails(bake, 1, "is damaged");
  spoil("arm-draco.glb", "DRACO", 6, "\x07");
  fails(bake, 1, "format 2.2");
  spoil("arm-meshopt.glb", "\"mode\":\"ATTRIBUTES\"", 0, "\"mode\":\"TRIANGLES\" ");
  fails(bake, 1, "is damaged");
  edit_arm(".extensionsRequired = [\"EXT_meshopt_compression\"] | .bufferViews[0].extensions"
           ".EXT_meshopt_compression = {buffer: 0, byteLength: 8, count: 2e9, byteStride: 256}");
  fails(STILL "--mesh b.gltf", 1, "unpacks to over 512 MB");
}

static void a_mesh_with_no_normals_stays_flat_as_it_morphs(void **state) {
  (void)state;
  edit_arm(UNSKINNED "[{mesh: 0}] | .meshes[0].primitives[0] |= (.targets = [{POSITION: "
                     ".attributes.NORMAL}] | del(.attributes.NORMAL))");
  Vectors normals = vectors_of(STILL "--mesh b.gltf", "vn");
  for (int i = 0; i < normals.count; i++)
    assert_close(fabs(remainder(atan2(normals.items[i][1], normals.items[i][0]), M_PI / 3)),
                 M_PI / 6);
  succeeds(STILL "--mesh b.gltf -o c.gltf");
  assert_string_equal(in_json("c.gltf", ".meshes[0].primitives[0].targets[0] | keys"),
                      "[\"NORMAL\",\"POSITION\"]");
}

static void obj_names_what_it_loses(void **state) {
  (void)state;
  edit_arm(".meshes[0].primitives[0].attributes |= (.COLOR_0 = .WEIGHTS_0)");
  const char *said = fails("warpc -e 'vec3(0)' --mesh b.gltf -o c.obj", 0, "OBJ cannot hold");
  for (const char **part = split_at("materials,skins,animations,morph targets,alpha", ","); *part;
       part++)
    assert_contains(said, *part);
}

static void a_tear_or_an_inside_out_model_is_named(void **state) {
  (void)state;
  const char *cube = "warpc --mesh cube.obj -o c.glb";
  assert_contains(fails(printed("%s -e '0.1 * normal'", cube), 0, "tears"), "add --weld");
  succeeds(printed("%s -e '0.1 * normal' --weld", cube));
  fails(printed("%s -e 'position.x *= -1.0;'", cube), 0, "inside out");
  fails(printed("%s -e 'position.x *= cos(time);' --frames 2 --during 6.28", cube), 0,
        "inside out");
  succeeds(printed("%s -e 'position.xy *= -1.0;'", cube));
  succeeds("awk '/^f /{print \"o \" NR} 1' cube.obj >faces.obj");
  fails("warpc --mesh faces.obj -o c.glb -e '0.1 * normal'", 0, "tears the scene");
  succeeds("warpc --mesh faces.obj -o c.glb -e '0.1 * normal' --weld");
  fails("warpc --mesh faces.obj -o c.glb -e 'position.x *= cos(time);' --frames 2 --during 6.28", 0,
        "the scene inside out");
  fails("warpc --mesh arm.glb -o c.glb -e 'offset.y = uv.x;'", 0, "two sides of a seam");
  succeeds("warpc --mesh arm.glb -o c.glb -e 'normal * sin(PI * uv.x) * 0.1'");
}

// Frames

#define SWAY "warpc -w -e 'offset.x = sin(time + position.y) * position.y;' "

static void each_frame_is_the_bake_at_its_time(void **state) {
  (void)state;
  for (int i = 0; i < LENGTH_OF(scenes); i++) {
    edit_arm(scenes[i]);
    succeeds(SWAY "--mesh b.gltf --frames 4 --during 2 -o c.gltf");
    assert_alike(STILL "--mesh c.gltf", SWAY "--mesh b.gltf", 1e-5);
    succeeds("jq '.meshes[].weights = [0, 0, 0, 1, 0]' c.gltf >d.gltf");
    assert_alike(STILL "--mesh d.gltf", SWAY "--mesh b.gltf --set time=1.5", 1e-5);
  }
}

static void the_animations_that_were_there_get_weights_for_the_frames(void **state) {
  (void)state;
  succeeds(SWAY "--mesh arm.glb --frames 4 --during 2 -o c.gltf --name sway");
  assert_string_equal(
      in_json("c.gltf",
              ". as $all | [.animations[] | .name, (.samplers[-1] | $all.accessors[.input,"
              " .output].count, $all.accessors[.input].max[0])]"),
      "[\"wave\",2,10,1,\"sway\",5,25,2]");
}

static void too_few_frames_for_the_tolerance_are_named(void **state) {
  (void)state;
  const char *bake = "warpc -e 'offset.x = sin(time);' --mesh cube.obj -o c.glb --during 6.2832 "
                     "--tolerance 0.01";
  fails(printed("%s --frames 8", bake), 0, "takes about 23 frames");
  succeeds(printed("%s --frames 23", bake));
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup(name, start_with_models)
  const struct CMUnitTest tests[] = {
      TEST(the_warp_sees_the_scene),
      TEST(a_prepared_model_bends_in_an_engine_as_it_bakes),
      TEST(nodes_skins_and_animations_stay),
      TEST(a_mirrored_skin_keeps_its_triangles),
      TEST(node_space_keeps_things_apart),
      TEST(a_hidden_node_is_warped_and_a_flattened_one_refused),
      TEST(a_packed_model_bakes_as_its_plain_twin),
      TEST(a_packed_model_that_is_damaged_or_too_large_is_refused),
      TEST(a_mesh_with_no_normals_stays_flat_as_it_morphs),
      TEST(obj_names_what_it_loses),
      TEST(a_tear_or_an_inside_out_model_is_named),
      TEST(each_frame_is_the_bake_at_its_time),
      TEST(the_animations_that_were_there_get_weights_for_the_frames),
      TEST(too_few_frames_for_the_tolerance_are_named)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
