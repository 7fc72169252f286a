// A baked tangent frame still follows the texture: T goes the way of u, and w × (N × T) the way of
// v. Each is judged by the triangles of the output, under mirrors in uv, in nodes and in the warp.
#include <math.h>

#include "../mesa/vectors.h"
#include "document.h"

enum { VERTICES = 6 };

// Two triangles of one flat square. The texture is mirrored on the second, whose w is therefore -1.
static const float positions[VERTICES][3] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
static const float uvs[VERTICES][2] = {{0, 0}, {1, 0}, {1, 1}, {1, 0}, {0, 1}, {1, 1}};

// A morph target turns the square a quarter about z. Tangents of another length need mending.
static Document square(float tangent_length) {
  float normals[VERTICES][3] = {0};
  float tangents[VERTICES][4] = {0};
  float moves[VERTICES][3] = {0};
  float turns[VERTICES][3] = {0};
  for (int v = 0; v < VERTICES; v++) {
    float sign = v < 3 ? 1 : -1;
    normals[v][2] = 1;
    tangents[v][0] = sign * tangent_length;
    tangents[v][3] = sign;
    moves[v][0] = -positions[v][1] - positions[v][0];
    moves[v][1] = positions[v][0] - positions[v][1];
    turns[v][0] = -sign;
    turns[v][1] = sign;
  }
  Document document = {0};
  add_floats(&document, "VEC3", *positions, VERTICES);
  add_floats(&document, "VEC3", *normals, VERTICES);
  add_floats(&document, "VEC4", *tangents, VERTICES);
  add_floats(&document, "VEC2", *uvs, VERTICES);
  add_floats(&document, "VEC3", *moves, VERTICES);
  add_floats(&document, "VEC3", *turns, VERTICES);
  uint8_t indices[VERTICES] = {0, 1, 2, 3, 4, 5};
  add_accessor(&document,
               printed("\"bufferView\": %d, \"componentType\": %d,"
                       " \"type\": \"SCALAR\", \"count\": %d",
                       add_view(&document, indices, VERTICES, 0), UNSIGNED_BYTE, VERTICES));
  return document;
}

static const char *with_nodes(const char *nodes) {
  return printed("\"meshes\": [{\"primitives\": [{\"indices\": 6, \"attributes\":"
                 " {\"POSITION\": 0, \"NORMAL\": 1, \"TANGENT\": 2, \"TEXCOORD_0\": 3},"
                 " \"targets\": [{\"POSITION\": 4, \"TANGENT\": 5}]}]}], \"nodes\": [%s]",
                 nodes);
}

static Vec3 vector_at(Elements elements, int vertex) {
  const double *at = elements.values + elements.width * vertex;
  return vec3(at[0], at[1], elements.width > 2 ? at[2] : 0);
}

// The ways in which u and v grow across a triangle, at unit length.
typedef struct {
  Vec3 along_u, along_v;
} Directions;

static Directions directions_of(const Vec3 corners[3], const Vec3 texels[3]) {
  Vec3 first = minus(corners[1], corners[0]);
  Vec3 second = minus(corners[2], corners[0]);
  Vec3 a = minus(texels[1], texels[0]);
  Vec3 b = minus(texels[2], texels[0]);
  double sign = a.x * b.y - a.y * b.x > 0 ? 1 : -1;
  return (Directions){unit(minus(times(sign * b.y, first), times(sign * a.y, second))),
                      unit(minus(times(sign * a.x, second), times(sign * b.x, first)))};
}

static void assert_along(Vec3 got, Vec3 wanted, double slack, const char *what) {
  if (!(norm(minus(got, wanted)) <= slack))
    fail_test("%s is (%g, %g, %g), and should be (%g, %g, %g)", what, got.x, got.y, got.z, wanted.x,
              wanted.y, wanted.z);
}

// `slack` is how far a vertex's frame may be from that of a flat triangle beside it.
static void assert_frames(const char *glb, int mesh, double slack, const char *trial) {
  Elements indices = elements_in(glb, mesh, "indices");
  Elements places = elements_in(glb, mesh, "POSITION");
  Elements normals = elements_in(glb, mesh, "NORMAL");
  Elements tangents = elements_in(glb, mesh, "TANGENT");
  Elements coordinates = elements_in(glb, mesh, "TEXCOORD_0");
  assert_true(indices.count >= VERTICES);
  for (const double *face = indices.values; face < indices.values + indices.count; face += 3) {
    Vec3 corners[3], texels[3];
    for (int i = 0; i < 3; i++) {
      corners[i] = vector_at(places, (int)face[i]);
      texels[i] = vector_at(coordinates, (int)face[i]);
    }
    Directions wanted = directions_of(corners, texels);
    Vec3 facing = unit(cross(minus(corners[1], corners[0]), minus(corners[2], corners[0])));
    for (int i = 0; i < 3; i++) {
      Vec3 normal = vector_at(normals, (int)face[i]);
      Vec3 tangent = vector_at(tangents, (int)face[i]);
      double w = tangents.values[4 * (int)face[i] + 3];
      assert_along(normal, facing, slack, printed("%s: a normal", trial));
      assert_along(tangent, wanted.along_u, slack, printed("%s: a tangent", trial));
      assert_true(fabs(dot(normal, tangent)) < 1e-5 && fabs(norm(tangent) - 1) < 1e-5);
      if (fabs(w) != 1 || !(w * dot(cross(normal, tangent), wanted.along_v) > 0))
        fail_test("%s: with w = %g, the bitangent goes against v", trial, w);
    }
  }
}

// Each keeps planes flat, so the triangles give the exact frame.
static const char *const linear_warps[] = {
    "position = mat3(1, 0.5, 0.3, -0.2, 2, 0.7, 0.4, 0.1, 0.8) * position + vec3(1, 2, 3);",
    "position = vec3(-position.x, position.y, position.z + 0.5 * position.x);",
    "position = position.yxz * vec3(1, 3, 1);", "position = -2.0 * position;"};

static const char *const node_lists[] = {
    "{\"mesh\": 0}",
    "{\"mesh\": 0, \"rotation\": [0.2, 0.4, 0.4, 0.8], \"translation\": [1, 2, 3]}",
    "{\"mesh\": 0, \"scale\": [-1, 2, 3]}",
    "{\"mesh\": 0, \"matrix\": [0, 1, 0.5, 0, 2, 0, 0, 0, 0.3, 0, 1, 0, 4, 5, 6, 1]}",
    ("{\"mesh\": 0, \"rotation\": [0.8, 0.2, 0.4, 0.4], \"scale\": [1, 1, -1]},"
     " {\"children\": [0], \"scale\": [3, -1, 1]}")};

static void under_each_node_and_warp_in_both_spaces(void **state) {
  (void)state;
  Document document = square(1);
  for (int n = 0; n < LENGTH_OF(node_lists); n++)
    for (int w = 0; w < LENGTH_OF(linear_warps); w++)
      for (const char **space = split_at("model world", " "); *space; space++) {
        const char *warp = printed("#pragma space(%s)\n%s", *space, linear_warps[w]);
        const char *glb = warped_model(&document, with_nodes(node_lists[n]), warp, "");
        assert_frames(glb, 0, 1e-5, printed("%s under %s", warp, node_lists[n]));
      }
}

static void in_the_copy_that_a_mirrored_node_gets(void **state) {
  (void)state;
  Document document = square(1);
  const char *nodes = with_nodes(printed("%s, %s", node_lists[1], node_lists[2]));
  const char *glb = warped_model(&document, nodes, linear_warps[0], "--space world");
  for (int mesh = 0; mesh < 2; mesh++) assert_frames(glb, mesh, 1e-5, printed("mesh %d", mesh));
}

static void when_mended_welded_or_prepared(void **state) {
  (void)state;
  static const char *const flags[] = {"", "--weld", "-t prepare", "-t prepare --weld"};
  for (int length = 1; length <= 2; length++)
    for (int i = 0; i < LENGTH_OF(flags); i++) {
      Document document = square((float)length);
      const char *glb =
          warped_model(&document, with_nodes(node_lists[0]), linear_warps[0], flags[i]);
      assert_frames(glb, 0, 1e-5, printed("length %d with '%s'", length, flags[i]));
    }
}

static void at_the_vertices_that_refinement_adds(void **state) {
  (void)state;
  Document document = square(1);
  const char *warp = "offset.z = 0.5 * dot(position.xy, position.xy);";
  const char *glb = warped_model(&document, with_nodes(node_lists[0]), warp, "--tolerance 0.001");
  assert_true(elements_in(glb, 0, "TANGENT").count > 100);
  assert_frames(glb, 0, 0.1, "refined");
}

static void in_a_morph_target(void **state) {
  (void)state;
  Document document = square(1);
  for (int w = 0; w < LENGTH_OF(linear_warps); w++) {
    const char *glb =
        warped_model(&document, with_nodes(node_lists[2]), linear_warps[w], "--space world");
    Elements places = elements_in(glb, 0, "POSITION");
    Elements moves = target_elements_in(glb, 0, "POSITION");
    Elements tangents = elements_in(glb, 0, "TANGENT");
    Elements turns = target_elements_in(glb, 0, "TANGENT");
    for (int v = 0; v < VERTICES; v++) {
      Vec3 corners[3], texels[3];
      for (int i = 0; i < 3; i++) {
        int corner = v / 3 * 3 + i;
        corners[i] = plus(vector_at(places, corner), vector_at(moves, corner));
        texels[i] = vec3(uvs[corner][0], uvs[corner][1], 0);
      }
      Vec3 tangent = plus(vector_at(tangents, v), vector_at(turns, v));
      assert_along(tangent, directions_of(corners, texels).along_u, 1e-5, linear_warps[w]);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(under_each_node_and_warp_in_both_spaces),
                                     cmocka_unit_test(in_the_copy_that_a_mirrored_node_gets),
                                     cmocka_unit_test(when_mended_welded_or_prepared),
                                     cmocka_unit_test(at_the_vertices_that_refinement_adds),
                                     cmocka_unit_test(in_a_morph_target)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
