// Under --std 450, each kind of variable is where --reflect says, as glslang sees the shader, and
// takes as many locations as Vulkan gives its type.
#include <stdlib.h>
#include <string.h>

#include "project.h"

typedef struct {
  const char *name;
  const char *component; // what follows a variable to give one scalar
  int locations;
} Type;

static const Type types[] = {
    {"float", "", 1},     {"vec2", ".x", 1},      {"vec3", ".x", 1},      {"vec4", ".x", 1},
    {"int", "", 1},       {"ivec2", ".x", 1},     {"ivec3", ".x", 1},     {"ivec4", ".x", 1},
    {"uint", "", 1},      {"uvec2", ".x", 1},     {"uvec3", ".x", 1},     {"uvec4", ".x", 1},
    {"mat2", "[1].x", 2}, {"mat2x3", "[1].x", 2}, {"mat2x4", "[1].x", 2}, {"mat3x2", "[1].x", 3},
    {"mat3", "[1].x", 3}, {"mat3x4", "[1].x", 3}, {"mat4x2", "[1].x", 4}, {"mat4x3", "[1].x", 4},
    {"mat4", "[1].x", 4}, {"bool", "", 0},        {"bvec2", ".x", 0},     {"bvec3", ".x", 0},
    {"bvec4", ".x", 0}};

static const char *listing; // glslang's SPIR-V and reflection, of the last shader

static void compile(const char *source, const char *flags) {
  put_file("test.warp", source);
  succeeds(printed("warpc test.warp -w --slopes none -o test.vert --reflect test.json %s", flags));
  listing = succeeds("glslangValidator -H -q --reflect-all-block-variables test.vert -o /dev/null");
}

static int number_after(const char *text, const char *words) {
  const char *at = strstr(text, words);
  if (!at) fail_test("there is no '%s' in:\n%s", words, text);
  return (int)strtol(at + strlen(words), NULL, 10);
}

static int location_of(const char *name) {
  return number_after(listing, printed("(%s) Location ", name));
}

// A field of glslang's line about a uniform or a block.
static int field_of(const char *name, const char *field) {
  const char *line = strstr(listing, printed("\n%s: offset", name));
  if (!line) fail_test("glslang knows no '%s':\n%s", name, listing);
  return number_after(line, printed(" %s ", field));
}

static const char **reflected_lines(const char *filter) {
  const char **lines = split_at(succeeds(printed("jq -r '%s' test.json", filter)), "\n");
  assert_non_null(lines[0]);
  return lines;
}

// Vulkan promises only 16 locations, so none may be wasted either.
static void assert_locations(const char *list) {
  const char *filter =
      printed(".%s[] | \"\\(.name) \\(.type) \\(.length // 1) \\(.location)\"", list);
  int next = 0;
  for (const char **line = reflected_lines(filter); *line; line++) {
    const char **words = split_at(*line, " ");
    assert_int_equal(location_of(words[0]), next);
    assert_string_equal(words[3], printed("%d", next));
    for (int i = 0; i < LENGTH_OF(types); i++)
      if (strcmp(types[i].name, words[1]) == 0)
        next += types[i].locations * (int)strtol(words[2], NULL, 10);
  }
}

// glslang names the members of a block after the block, and an array of samplers as a whole.
static void assert_uniforms(int count) {
  const char *filter =
      ".uniforms[] | [(.name | sub(\"^frame\"; \"Frame\")), .offset // -1, .binding // 0,"
      " .block // \"Uniforms\", .blockSize // 0] | join(\" \")";
  int seen = 0;
  for (const char **line = reflected_lines(filter); *line; line++, seen++) {
    const char **words = split_at(*line, " ");
    bool is_sampler = strcmp(words[1], "-1") == 0;
    const char *name = is_sampler ? split_at(words[0], "[")[0] : words[0];
    const char *block = words[3];
    // std140 pads a block to a whole vec4, which glslang leaves out.
    int size = strcmp(block, "Uniforms") == 0 ? 0 : (field_of(block, "size") + 15) / 16 * 16;
    const char *found = printed("%s %d %d %s %d", words[0], field_of(name, "offset"),
                                field_of(is_sampler ? name : block, "binding"), block, size);
    assert_string_equal(*line, found);
  }
  assert_true(seen >= count);
}

static void attributes_and_varyings_of_each_type(void **state) {
  (void)state;
  static const char source[] = "in T given; in float after;\n"
                               "@out T one; @out T three[3]; out float last;\n"
                               "one = given; three = T[3](given, given, given); last = after;\n"
                               "offset.x = 1.0;";
  for (const Type *type = types; type->locations; type++) {
    const char *interpolation = strchr("iu", *type->name) ? "flat " : "";
    compile(replaced(replaced(source, "T", type->name), "@", interpolation), "--std 450");
    assert_locations("attributes");
    assert_locations("varyings");
    assert_int_equal(location_of("after") - location_of("given"), type->locations);
    assert_int_equal(location_of("last") - location_of("one"), 4 * type->locations);
  }
}

static void those_of_a_template_and_of_the_slopes(void **state) {
  (void)state;
  put_file("own.vert", "{{version}}\nin mat4 aInstance;\nin vec3 aPosition;\nin mat3x2 aFrame;\n"
                       "in vec3 aNormal;\nout mat2 vTurns[2];\nout vec3 vNormal;\n"
                       "uniform float uGain;\nuniform mat3 uTurn;\n{{declarations}}\n"
                       "void main() {\nvec3 position = aPosition, normal = aNormal;\n{{warp}}\n"
                       "vNormal = uTurn * normal;\nvTurns[1] = mat2(aFrame);\n"
                       "gl_Position = aInstance * vec4(position, uGain);\n}\n");
  compile("in mat4 pose; in float sway; out float vSway; uniform vec2 wind;\n"
          "vSway = sway; offset = sway * wind.x * detach(pose)[3].xyz;",
          "--std 450 --template own.vert --slopes mesh");
  assert_locations("attributes");
  assert_locations("varyings");
  assert_uniforms(3);
  assert_int_equal(location_of("aSlopes0"), 14);
}

static void slopes_follow_the_locations_of_a_whole_shader(void **state) {
  (void)state;
  compile("#version 450\nlayout(location = 0) in vec3 aPosition;\n"
          "layout(location = 3) in mat4 aInstance;\nlayout(location = 1) in vec3 aNormal;\n"
          "layout(location = 0) out vec3 vNormal;\n"
          "void main() {\n  vec3 p = aPosition + aPosition.x * aNormal;\n"
          "  vNormal = surfaceNormal(p);\n  gl_Position = aInstance * vec4(p, 1.0);\n}\n",
          "--slopes mesh");
  assert_int_equal(location_of("aSlopes0"), 7);
  assert_string_equal(*reflected_lines(".attributes[] | select(.name == \"aSlopes0\").location"),
                      "7");
}

// A float before each variable tests its alignment, and one after it its size.
static void uniforms_of_each_type(void **state) {
  (void)state;
  static const char source[] =
      "struct Inner { T only; };\n"
      "struct Outer { float before; T one; Inner inner; float between; T two[2]; float after; };\n"
      "uniform float a; uniform T one; uniform float b; uniform T two[2]; uniform float c;\n"
      "uniform Outer outer; uniform float d; uniform Inner inners[2]; uniform float e;\n"
      "uniform Frame { float f; T one; float g; T two[2]; Outer outers[2]; float h; } frame;\n"
      "offset.x = a + float(one@) + b + float(two[1]@) + c + outer.after + d + e + frame.h +\n"
      "           float(inners[1].only@);";
  for (int i = 0; i < LENGTH_OF(types); i++) {
    compile(replaced(replaced(source, "T", types[i].name), "@", types[i].component), "--std 450");
    assert_uniforms(32);
  }
}

static void samplers_and_blocks_each_get_a_binding(void **state) {
  (void)state;
  compile("uniform sampler2D map; uniform First { float a; }; uniform samplerCube sky;\n"
          "uniform float loose; uniform sampler2D layers[3]; uniform isampler3D cells;\n"
          "uniform Second { vec3 b; }; uniform usampler2DArray pages;\n"
          "offset = loose * a * b + texture(map, position.xy).xyz + texture(sky, position).xyz +\n"
          "  texture(layers[2], position.xy).xyz + vec3(texelFetch(cells, ivec3(0), 0)) +\n"
          "  vec3(texelFetch(pages, ivec3(0), 0));",
          "--std 450");
  assert_uniforms(10);
  const char **names = split_at("Uniforms map First sky layers cells Second pages", " ");
  for (int i = 0; names[i]; i++) assert_int_equal(field_of(names[i], "binding"), i);
  for (const char *at = listing; (at = strstr(at, "DescriptorSet ")); at++)
    assert_int_equal(number_after(at, "DescriptorSet "), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(attributes_and_varyings_of_each_type, start_project),
      cmocka_unit_test_setup(those_of_a_template_and_of_the_slopes, start_project),
      cmocka_unit_test_setup(slopes_follow_the_locations_of_a_whole_shader, start_project),
      cmocka_unit_test_setup(uniforms_of_each_type, start_project),
      cmocka_unit_test_setup(samplers_and_blocks_each_get_a_binding, start_project)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
