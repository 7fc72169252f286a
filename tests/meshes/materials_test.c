// MTL's materials in glTF, and links to files that the output does not hold.
#include <string.h>

#include "../support/process.h"
#include "fixtures.h"
#include "mesh/formats/image.h"

static const char LEAF[] = "usemtl leaf\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
static const char *folder;

// Uncompressed TGA, of one row. Each pixel is blue, green, red and alpha.
static void save_tga(const char *name, int width, const char *pixels) {
  char file[18 + 4 * 4] = {[2] = 2, [12] = (char)width, [14] = 1, [16] = 32, [17] = 8};
  memcpy(file + 18, pixels, 4 * width);
  save_bytes(path_in(folder, name), file, 18 + 4 * width);
}

static int start(void **state) {
  (void)state;
  folder = scratch_folder();
  save_tga("models/paint.tga", 1, "\x10\x20\x30\xFF");
  save_tga("models/my mask.tga", 2, "\0\0\0\xFF\xFF\xFF\xFF\xFF");
  save_tga("models/glass.tga", 1, "\x10\x20\x30\x80");
  save_tga("models/ramp.tga", 4, "\0\0\0\xFF\x55\x55\x55\xFF\xAA\xAA\xAA\xFF\xFF\xFF\xFF\xFF");
  save_text(path_in(folder, "out/there"), "");
  return 0;
}

static Outcome convert(const char *library, const char *statements, const char *output) {
  save_text(path_in(folder, "models/leaf.obj"), printed("mtllib %s\n%s", library, LEAF));
  save_text(path_in(folder, "models/leaf.mtl"), printed("newmtl leaf\n%s\n", statements));
  return WARPC_IN(folder, "-e", "vec3(0)", "--mesh", "models/leaf.obj", "-o", output);
}

static Model *converted(const char *statements) {
  Outcome outcome = convert("leaf.mtl", statements, "out/leaf.gltf");
  assert_string_equal(outcome.errors, "");
  return model_in(path_in(folder, "out/leaf.gltf"));
}

static const char *material_of(const Model *model) {
  return cJSON_PrintUnformatted(json_get(model->json, "materials"));
}

static Pixels first_image(const Model *model) {
  const cJSON *image = json_get(model->json, "images")->child;
  assert_string_equal(json_get_string(image, "mimeType"), "image/png");
  return decode_pixels(model->arena,
                       model->views.items[(int)json_number(json_get(image, "bufferView"), 0)]);
}

static void numbers_carry_over(void **state) {
  (void)state;
  const char *material = material_of(
      converted("Ka 1 1 1\nKd 0.5\nd 0.25\nKe 4 2 0\nNs 250\nKs 0.25 0.25 0\nNi 1.25\nillum 2"));
  static const char *const parts[] = {"\"baseColorFactor\":[0.5,0.5,0.5,0.25]",
                                      "\"alphaMode\":\"BLEND\"",
                                      "\"emissiveFactor\":[1,0.5,0]",
                                      "\"emissiveStrength\":4",
                                      "\"roughnessFactor\":0.5",
                                      "\"specularColorFactor\":[0.5,0.5,0]",
                                      "\"ior\":1.25"};
  for (int i = 0; i < LENGTH_OF(parts); i++) assert_contains(material, parts[i]);
  assert_contains(material_of(converted("Tr 0.25")), "[1,1,1,0.75]");
}

static void an_outline_goes_into_the_colour_image(void **state) {
  (void)state;
  const Model *model =
      converted("map_Kd -s 2 3 1 -o 0.5 0.25 -clamp on paint.tga\nmap_d my mask.tga");
  assert_contains(material_of(model), "\"alphaMode\":\"MASK\"");
  assert_contains(material_of(model), "{\"offset\":[0.5,-2.25],\"scale\":[2,3]}");
  assert_non_null(json_get(model->json, "samplers"));
  assert_memory_equal(first_image(model).rgba, "\x30\x20\x10\x00\x30\x20\x10\xFF", 8);
  model = converted("map_Kd glass.tga\nmap_d glass.tga");
  assert_contains(material_of(model), "\"alphaMode\":\"BLEND\"");
  assert_memory_equal(first_image(model).rgba, "\x30\x20\x10\x80", 4);
}

static void heights_become_normals_and_normals_stay(void **state) {
  (void)state;
  const Model *model = converted("map_Bump -bm 0.5 C:\\Users\\me\\paint.tga");
  assert_contains(material_of(model), "\"normalTexture\":{\"index\":0,\"scale\":0.5}");
  assert_memory_equal(first_image(model).rgba, "\x30\x20\x10\xFF", 4);
  // The ramp climbs to the right by a third of 0.01 in a quarter of the width.
  assert_memory_equal(first_image(converted("bump ramp.tga")).rgba + 4, "\x7E\x80\xFF", 3);
}

static void metal_and_roughness_share_an_image(void **state) {
  (void)state;
  const Model *model = converted("map_Pr my mask.tga\nmap_Pm paint.tga");
  assert_memory_equal(first_image(model).rgba, "\xFF\x00\x10\xFF\xFF\xFF\x10\xFF", 8);
  assert_contains(material_of(model), "\"metallicFactor\":1");
}

static void the_rest_is_named(void **state) {
  (void)state;
  const char *said =
      convert("leaf.mtl", "disp a.png\nillum 7\nmap_d gone.png\nmap_Kd -mm 0 2 paint.tga", "a.glb")
          .errors;
  for (const char **part = split_at("disp,illum,map_d 'gone.png',-mm", ","); *part; part++)
    assert_contains(said, *part);
  assert_status(convert("../leaf.mtl", "", "a.glb"), 1);
}

static void links_lead_from_the_output(void **state) {
  (void)state;
  save_text(path_in(folder, "out/deep/there"), "");
  assert_contains(convert("leaf.mtl", "map_Kd ../my maps/a.png", "out/deep/a.gltf").errors,
                  "stays a link");
  assert_contains(load_text(path_in(folder, "out/deep/a.gltf")), "\"../../my%20maps/a.png\"");
  convert("leaf.mtl my other.mtl", "", "a.obj");
  assert_contains(load_text(path_in(folder, "a.obj")),
                  "mtllib models/leaf.mtl\nmtllib models/my other.mtl\n");
  // A link starts from where the folder really is.
  run_shell(folder, "ln -s out/deep near");
  convert("leaf.mtl", "", "near/a.obj");
  assert_contains(load_text(path_in(folder, "near/a.obj")), "mtllib ../../models/leaf.mtl\n");
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup(name, start)
  const struct CMUnitTest tests[] = {TEST(numbers_carry_over),
                                     TEST(an_outline_goes_into_the_colour_image),
                                     TEST(heights_become_normals_and_normals_stay),
                                     TEST(metal_and_roughness_share_an_image),
                                     TEST(the_rest_is_named),
                                     TEST(links_lead_from_the_output)};
  return cmocka_run_group_tests(tests, NULL, release_context);
}
