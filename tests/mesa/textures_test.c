// Height maps, against a texture of a known function.
#include "judge.h"

// Unequal, so that a texel size taken from the wrong side shows.
enum { WIDTH = 160, HEIGHT = 56 };

static double known(double u, double v, int channel) {
  return sin((2 + channel) * u + 1) * cos(1.5 * v - channel) / 2;
}

static MesaTexture known_texture(void) {
  float *texels = pool_allocate(sizeof *texels * WIDTH * HEIGHT * 4), *next = texels;
  for (int row = 0; row < HEIGHT; row++)
    for (int column = 0; column < WIDTH; column++)
      for (int channel = 0; channel < 4; channel++)
        *next++ = (float)known((column + 0.5) / WIDTH, (row + 0.5) / HEIGHT, channel);
  return (MesaTexture){"heights", WIDTH, HEIGHT, texels};
}

static Build textured(Target target, Dialect dialect) {
  static const float size[] = {WIDTH, HEIGHT};
  Build build = {target, dialect, .flags = "--slopes none", .texture = known_texture()};
  if (dialect == ES_100) build.uniforms[0] = (MesaUniform){"heightsSize", 2, size};
  return build;
}

static void assert_textured(const char *body, Build build, Formula *formula) {
  const char *source =
      printed("uniform sampler2D heights;\nvec2 at = 0.4 * position.xz + 0.5;\n%s", body);
  assert_warp(source, &build, usual_mesh(), (Reference){.formula = formula}, 0.95);
}

#define KNOWN(channel) known(0.4 * x + 0.5, 0.4 * z + 0.5, channel)

FORMULA(lifted, vec3(x, y + KNOWN(0), z))

static void a_height_map_works_in_every_dialect_and_target(void **state) {
  (void)state;
  for (Dialect dialect = 0; dialect < DIALECT_COUNT; dialect++) {
    assert_textured("offset.y = texture(heights, at).r;", textured(VERTEX, dialect), lifted);
    assert_textured("offset.y = texture(heights, at).r;",
                    textured((Target)(SPLICE - dialect), dialect), lifted);
  }
}

FORMULA(channels, vec3(x + KNOWN(1) * y, y + KNOWN(3), z + KNOWN(2) / 2))

static void each_spelling_reads_each_channel(void **state) {
  (void)state;
  const char *body =
      "vec4 read(sampler2D map, vec2 where) { return textureLod(map, where, 0.0); }\n"
      "offset = vec3(texture2D(heights, at).g * position.y, read(heights, at).ab * vec2(1, 0.5));";
  assert_textured(body, textured(VERTEX, ES_300), channels);
  assert_textured(body, textured(VERTEX, ES_100), channels);
}

FORMULA(chained, vec3(x, y + known(0.5 + KNOWN(0) / 2, 0.5 + x * y / 4, 1) / 2, z))

static void slopes_carry_through_a_read_at_a_read(void **state) {
  (void)state;
  assert_textured("at = 0.5 + vec2(texture(heights, at).r / 2, position.x * position.y / 4);\n"
                  "offset.y = texture(heights, at).g / 2;",
                  textured(VERTEX, ES_300), chained);
}

FORMULA(downhill, vec3(x + 0.1 * cos(0.8 * x + 2) * cos(0.6 * z + 0.75), y,
                       z - 0.075 * sin(0.8 * x + 2) * sin(0.6 * z + 0.75)))

static void a_height_map_has_a_gradient(void **state) {
  (void)state;
  assert_textured("offset = gradient(texture(heights, at).r) / 4;", textured(VERTEX, ES_300),
                  downhill);
}

// A smooth texture cannot tell how far apart the samples are. One raised texel can.
static void the_slope_is_taken_one_texel_to_each_side(void **state) {
  (void)state;
  float texels[4][8][4] = {[2][3] = {1}};
  const char *source = "uniform sampler2D heights; out vec3 vSlope;\n"
                       "offset.z = texture(heights, position.xy).r; vSlope = gradient(offset.z);";
  Vertex vertices[] = {{.position = {2.5 / 8, 2.5 / 4}},
                       {.position = {3.5 / 8, 1.5 / 4}},
                       {.position = {3.5 / 8, 2.5 / 4}}};
  const Vec3 slopes[] = {{4, 0, 0}, {0, 2, 0}, {0, 0, 0}};
  for (Dialect dialect = ES_300; dialect <= ES_100; dialect++) {
    Build build = {VERTEX,
                   dialect,
                   .flags = "--slopes none",
                   .uniforms = {MESA_UNIFORM("heightsSize", 8, 4)},
                   .texture = {"heights", 8, 4, &texels[0][0][0]},
                   .varying = "vSlope"};
    Warped warped = run_warp(source, &build, (Mesh){vertices, LENGTH_OF(vertices), 1});
    for (int i = 0; i < LENGTH_OF(vertices); i++)
      if (!(norm(minus(output_at(&warped.varying, i), slopes[i])) < 1e-5))
        fail_at_vertex(&warped, i, "slope", output_at(&warped.varying, i), slopes[i]);
  }
}

static void assert_slopes(const char *source, MesaTexture texture, const double (*points)[2],
                          int count, Vec3 slope, double tolerance) {
  Vertex *vertices = pool_allocate(count * sizeof *vertices);
  for (int i = 0; i < count; i++) vertices[i].position = vec3(points[i][0], points[i][1], 0);
  Build build = {VERTEX, .flags = "--slopes none", .texture = texture, .varying = "vSlope"};
  source = printed("uniform sampler2D heights; out vec3 vSlope;\n%s\nvSlope = gradient(offset.z);",
                   source);
  Warped warped = run_warp(source, &build, (Mesh){vertices, count, 1});
  for (int i = 0; i < count; i++)
    if (!(norm(minus(output_at(&warped.varying, i), slope)) < tolerance))
      fail_at_vertex(&warped, i, "slope", output_at(&warped.varying, i), slope);
}

// It rises by 0.3 along u and by 0.1 along v, in that many levels.
static MesaTexture ramp(int width, int height, double levels) {
  float *texels = pool_allocate(sizeof *texels * width * height * 4);
  for (int row = 0; row < height; row++)
    for (int column = 0; column < width; column++) {
      double value = 0.3 * (column + 0.5) / width + 0.1 * (row + 0.5) / height;
      texels[4 * (row * width + column)] = (float)(round(value * levels) / levels);
    }
  return (MesaTexture){"heights", width, height, texels};
}

static const double places[][2] = {{0, 0},       {1, 1},       {0, 0.4},    {1.000001, 0.7},
                                   {0.3, -1e-6}, {0.99, 0.01}, {0.37, 0.52}};

static void the_slope_is_whole_at_the_border(void **state) {
  (void)state;
  assert_slopes("offset.z = texture(heights, position.xy).r;", ramp(16, 8, 1e9), places,
                LENGTH_OF(places), vec3(0.3, 0.1, 0), 1e-3);
}

// One level over the step is the most that rounding can add.
static void a_stated_step_spans_the_stairs_of_an_8_bit_map(void **state) {
  (void)state;
  assert_slopes("#pragma texture_step(heights, 1 / 8)\noffset.z = texture(heights, position.xy).r;",
                ramp(1024, 256, 255), places, LENGTH_OF(places), vec3(0.3, 0.1, 0),
                sqrt(2) * 8 / 255);
}

enum { SIDE = 48 };

static double known_in_space(Vec3 at) {
  return sin(2 * at.x + 1) * cos(1.5 * at.y) / 2 + at.z * at.x / 3;
}

// `place` gives the point that a texel stands for, from its centre in [0, 1] and its slice.
static Build solid(Dialect dialect, int depth, Vec3 (*place)(double u, double v, int slice)) {
  float *texels = pool_allocate(sizeof *texels * SIDE * SIDE * depth * 4);
  for (int i = 0; i < SIDE * SIDE * depth; i++) {
    int row = i / SIDE % SIDE;
    texels[4 * i] =
        (float)known_in_space(place((i % SIDE + 0.5) / SIDE, (row + 0.5) / SIDE, i / SIDE / SIDE));
  }
  static const float size[] = {SIDE, SIDE};
  return (Build){VERTEX, dialect, .flags = "--slopes none", .uniforms = {{"mapSize", 2, size}},
                 .texture = {"map", SIDE, SIDE, texels, depth}};
}

static Vec3 in_volume(double u, double v, int slice) { return vec3(u, v, (slice + 0.5) / 32); }
static Vec3 in_layer(double u, double v, int slice) { return vec3(u, v, slice); }

static Vec3 on_cube(double u, double v, int face) {
  double s = 2 * u - 1, t = 2 * v - 1;
  const Vec3 ways[] = {{1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}};
  return unit(ways[face]);
}

FORMULA(through_volume,
        vec3(x, y + known_in_space(vec3(0.4 * x + 0.5, 0.4 * y + 0.5, 0.4 * z + 0.5)), z))
FORMULA(through_layers,
        vec3(x, y + known_in_space(vec3(0.4 * x + 0.5, 0.4 * z + 0.5, floor(y + 1.6))), z))
FORMULA(through_cube, vec3(x, y + known_in_space(unit(vec3(x, z, y + 4))) / 4, z))
FORMULA(shifted,
        vec3(x, y + known(0.4 * x + 0.5 + 3.0 / WIDTH, 0.4 * z + 0.5 - 1.0 / HEIGHT, 0), z))
FORMULA(unturned, vec3(x, y + known((floor(40 * x + 80.3) + 0.5) / WIDTH, 2.5 / HEIGHT, 0), z))

static void assert_solid(const char *source, Build build, Formula *formula) {
  assert_warp(source, &build, usual_mesh(), (Reference){.formula = formula}, 0.9);
}

static void each_kind_of_read_has_its_slope(void **state) {
  (void)state;
  assert_solid("uniform sampler3D map; offset.y = texture(map, 0.4 * position + 0.5).r;",
               solid(ES_300, 32, in_volume), through_volume);
  assert_solid("uniform sampler2DArray map;\n"
               "offset.y = texture(map, vec3(0.4 * position.xz + 0.5, position.y + 1.1)).r;",
               solid(ES_300, 4, in_layer), through_layers);
  for (Dialect dialect = ES_300; dialect <= ES_100; dialect++)
    assert_solid(
        "uniform samplerCube map; offset.y = textureCube(map, position.xzy + vec3(0, 0, 4)).r / 4;",
        solid(dialect, 6, on_cube), through_cube);
  assert_textured("offset.y = textureOffset(heights, at, ivec2(3, -1)).r;",
                  textured(VERTEX, ES_300), shifted);
  assert_textured("offset.y = texelFetch(heights, ivec2(40 * position.x + 80.3, 2), 0).r;",
                  textured(VERTEX, ES_300), unturned);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_height_map_works_in_every_dialect_and_target),
      cmocka_unit_test(each_spelling_reads_each_channel),
      cmocka_unit_test(slopes_carry_through_a_read_at_a_read),
      cmocka_unit_test(a_height_map_has_a_gradient),
      cmocka_unit_test(each_kind_of_read_has_its_slope),
      cmocka_unit_test(the_slope_is_whole_at_the_border),
      cmocka_unit_test(a_stated_step_spans_the_stairs_of_an_8_bit_map),
      cmocka_unit_test(the_slope_is_taken_one_texel_to_each_side),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
