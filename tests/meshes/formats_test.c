// Reading and writing models and images.
#include <string.h>

#include "fixtures.h"
#include "mesh/formats/image.h"
#include "trial.h"

static const char STRIP[] = "tests/meshes/corpus/strip.gltf";
static const char ROOF[] = "v 0 0 0\nv 0 1 0\nv -2 0 -1\nv 2 0 -1\n";

static void packed_accessors_survive_each_format(void **state) {
  (void)state;
  Model *model = through(through(model_in(STRIP), FORMAT_GLB), FORMAT_GLTF);
  const Primitive *primitive = first_primitive(model);
  assert_memory_equal(primitive->indices, ((int[]){0, 1, 2, 1, 3, 2}), sizeof(int[6]));
  assert_near(vec_at(values_of(primitive, "POSITION"), 3, 3), (Vec3){2, 2, 0}, 0);
  assert_true(values_of(primitive, "TEXCOORD_0")[2] == 1);
  assert_near(vec_at(find_in_target(primitive, "POSITION", 1)->values, 3, 3), (Vec3){0, 0, 1}, 0);
  assert_contains(cJSON_PrintUnformatted(model->json),
                  "{\"text\":\"a \\\"note\\\"\",\"id\":12345678901234567890}");
}

static void obj_gets_world_space_and_its_own_v(void **state) {
  (void)state;
  Model *model = through(model_in(STRIP), FORMAT_OBJ);
  const Primitive *mirrored = model->meshes.items[1].primitives.items;
  const float *at = values_of(mirrored, "POSITION");
  assert_near(vec_at(at, 3, 1), (Vec3){6, 0, 0}, 0);
  assert_true(values_of(mirrored, "TEXCOORD_0")[3] == 1);
  Vec3 first = vec_at(at, 3, 0);
  assert_true(vec_cross(vec_sub(vec_at(at, 3, 1), first), vec_sub(vec_at(at, 3, 2), first)).z > 0);
}

static void a_concave_face_keeps_its_outline(void **state) {
  (void)state;
  Model *model = model_of("v 0 0 0\nv 3 0 0\nv 3 2 0\nv 2 2 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\n"
                          "f 1 2 3 4 \\\r\n -4 -3 -2 -1");
  assert_true(area_of(first_primitive(model)) == 5);
}

static void normals_follow_smoothing_groups(void **state) {
  (void)state;
  const Primitive *smooth = first_primitive(model_of(printed("%ss 1\nf 1 2 3\nf 2 1 4", ROOF)));
  assert_int_equal(smooth->vertex_count, 4);
  assert_near(vec_at(values_of(smooth, "NORMAL"), 3, 0), (Vec3){0, 0, 1}, 1e-6);
  const char *hard[] = {"s off\nf 1 2 3\nf 2 1 4", "s 1\nf 1 2 3\ns 2\nf 2 1 4"};
  for (int i = 0; i < 2; i++)
    assert_int_equal(first_primitive(model_of(printed("%s%s", ROOF, hard[i])))->vertex_count, 6);
  const Primitive *mended =
      first_primitive(model_of(printed("%svn nan 0 -nan\nf 1//1 2//1 3//1", ROOF)));
  assert_near(vec_at(values_of(mended, "NORMAL"), 3, 0), vec_unit((Vec3){-1, 0, 2}, (Vec3){0}),
              1e-6);
}

static void bad_files_are_named(void **state) {
  (void)state;
  static const char *const changes[][3] = {
      {"\"count\": 4", "\"count\": 5", "runs past the end"},
      {"\"count\": 4", "\"count\": 2000000000", "the limit"},
      {"{\"mesh\": 0}", "{\"children\": [0]}", "its own ancestor"},
      {"\"2.0\"", "\"1.0\"", "not glTF 2"},
      {"\"mode\": 5", "\"mode\": 5x", "malformed"}};
  for (int i = 0; i < LENGTH_OF(changes); i++)
    assert_contains(refusal_of(replaced(load_text(STRIP), changes[i][0], changes[i][1])),
                    changes[i][2]);
  assert_contains(refusal_of("v 0 0 0\nv 0,5 1 2"), "line 2: a number has a comma");
  assert_contains(refusal_of("v 0 0 0\nf 1 2 3"), "line 2: the index 2");
  assert_contains(refusal_of(""), "no vertices");
}

static void a_uri_stays_in_the_folder(void **state) {
  (void)state;
  static const char *const uris[] = {"../a.bin",    "b/../../a.bin", "%2e%2e%2fa.bin",
                                     "..\\\\a.bin", "/a.bin",        "scheme://a.bin"};
  for (int i = 0; i < LENGTH_OF(uris); i++) {
    const char *text =
        replaced(load_text(STRIP), "\"data:", printed("\"%s\", \"old\": \"", uris[i]));
    assert_contains(refusal_of(text), "not in the model's folder");
    assert_true(ends_with(last_path, "/model"));
  }
  refusal_of(replaced(load_text(STRIP), "\"data:", "\"./b/../c/my%20data.bin\", \"old\": \""));
  assert_true(ends_with(last_path, "/c/my data.bin"));
  assert_lacks(last_path, "/b/");
}

static void images_keep_sixteen_bits(void **state) {
  (void)state;
  for (int is_upward = 0; is_upward < 2; is_upward++) {
    Texture image =
        read_image(fresh_context(), "tests/meshes/levels.png", read_from_disk, NULL, is_upward);
    assert_true(image.width == 1 && image.height == 2);
    assert_true(image.texels[4 * is_upward] == 0x1234 / 65535.0F && image.texels[3] == 1);
  }
}

static void jpeg_is_read(void **state) {
  (void)state;
  Texture image =
      read_image(fresh_context(), "tests/meshes/halves.jpg", read_from_disk, NULL, false);
  assert_true(image.width == 8 && image.height == 16);
  assert_near(vec_at(image.texels, 4, 0), (Vec3){0.8, 0.2, 0}, 0.02);
  assert_near(vec_at(image.texels, 4, 127), (Vec3){0, 0.2, 0.8}, 0.02);
}

static void a_fan_becomes_triangles(void **state) {
  (void)state;
  const char *text = replaced(load_text(STRIP), "\"mode\": 5", "\"mode\": 6");
  const Primitive *primitive = first_primitive(through(model_of(text), FORMAT_GLB));
  assert_int_equal(primitive->face_count, 2);
  assert_memory_equal(primitive->indices, ((int[]){0, 1, 2, 0, 2, 3}), sizeof(int[6]));
}

static void mtl_gives_a_colour_and_an_image(void **state) {
  (void)state;
  const char *folder = scratch_folder();
  size_t length = 0;
  const char *image = load_bytes("tests/meshes/halves.jpg", &length);
  save_bytes(path_in(folder, "maps/my wall.jpg"), image, length);
  save_text(path_in(folder, "box.mtl"),
            "newmtl ends\nKd 0.25 0.5 1\nnewmtl sides\nmap_Kd maps\\my wall.jpg\n");
  const char *box = load_text("tests/meshes/corpus/box.obj");
  Model *model = through(model_in(save_text(path_in(folder, "box.obj"), box)), FORMAT_GLB);
  const cJSON *looks[2];
  for (int i = 0; i < 2; i++) {
    int index = (int)json_number(json_get(first_primitive(model)[i].json, "material"), -1);
    looks[i] = json_get(cJSON_GetArrayItem(json_get(model->json, "materials"), index),
                        "pbrMetallicRoughness");
  }
  assert_non_null(json_get(looks[0], "baseColorTexture"));
  assert_true(json_number(cJSON_GetArrayItem(json_get(looks[1], "baseColorFactor"), 1), 0) == 0.5);
  const cJSON *entry = cJSON_GetArrayItem(json_get(model->json, "images"), 0);
  assert_string_equal(json_get_string(entry, "mimeType"), "image/jpeg");
  Bytes embedded = model->views.items[(int)json_number(json_get(entry, "bufferView"), 0)];
  assert_int_equal(embedded.length, length);
  assert_memory_equal(embedded.bytes, image, length);
}

static void indices_of_normals_and_uv_that_are_never_written_are_passed_over(void **state) {
  (void)state;
  const Primitive *roof = first_primitive(model_of(printed("%sf 1/1/1 2/2/1 -2/-1/-1", ROOF)));
  assert_null(find_attribute(roof, "TEXCOORD_0"));
  assert_near(vec_at(values_of(roof, "NORMAL"), 3, 0), vec_unit((Vec3){-1, 0, 2}, (Vec3){0}), 1e-6);
  assert_contains(refusal_of(printed("%sf 1//1 2//1 3//1\n vn 0 0 1", ROOF)),
                  "line 5: the index 1");
}

static void the_corpus_has_no_fault_however_it_is_cut(void **state) {
  (void)state;
  for (const char **path = paths_matching("tests/meshes/corpus/*"); *path; path++) {
    size_t length = 0;
    const uint8_t *bytes = (const uint8_t *)load_bytes(*path, &length);
    for (size_t cut = 0; cut <= length; cut++)
      assert_null(fault_in_model(bytes, cut, FORMAT_OBJ + (int)(cut % 3)));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(packed_accessors_survive_each_format),
      cmocka_unit_test(obj_gets_world_space_and_its_own_v),
      cmocka_unit_test(a_concave_face_keeps_its_outline),
      cmocka_unit_test(normals_follow_smoothing_groups),
      cmocka_unit_test(bad_files_are_named),
      cmocka_unit_test(a_uri_stays_in_the_folder),
      cmocka_unit_test(images_keep_sixteen_bits),
      cmocka_unit_test(jpeg_is_read),
      cmocka_unit_test(a_fan_becomes_triangles),
      cmocka_unit_test(mtl_gives_a_colour_and_an_image),
      cmocka_unit_test(indices_of_normals_and_uv_that_are_never_written_are_passed_over),
      cmocka_unit_test(the_corpus_has_no_fault_however_it_is_cut)};
  return cmocka_run_group_tests(tests, NULL, release_context);
}
