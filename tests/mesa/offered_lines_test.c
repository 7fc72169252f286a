// A warp that depends on uv, normal, color or an attribute gets an error with lines to paste.
// Each line must end the error, and give the right normals on the shape that its comment names.
#include <string.h>

#include "../support/process.h"
#include "judge.h"

typedef struct {
  const char *comment;
  // Gives a vertex the attributes that the shape has at its position. Null if they do not vary.
  void (*dress)(Vertex *vertex);
  Vec3 (*nearest_point)(Vec3 position);
} Surface;

static Vec3 on_sphere(Vec3 p) { return times(1.5, unit(p)); }
static Vec3 on_cylinder(Vec3 p) {
  return plus(times(0.75, unit(vec3(p.x, 0, p.z))), vec3(0, p.y, 0));
}
static void dress_sphere(Vertex *vertex) { vertex->normal = unit(vertex->position); }
static void dress_cylinder(Vertex *vertex) {
  vertex->normal = unit(vec3(vertex->position.x, 0, vertex->position.z));
}

static const Surface surfaces[] = {
    {"// a sphere about the origin", dress_sphere, on_sphere},
    {"// a cylinder about the y axis", dress_cylinder, on_cylinder},
    {.comment = "// constant on each surface"},
};

static const Surface *surface_named_in(const char *line) {
  for (int i = 0; i < LENGTH_OF(surfaces); i++)
    if (strstr(line, surfaces[i].comment)) return &surfaces[i];
  fail_test("no test has the shape of: %s", line);
}

static Mesh mesh_of(const Surface *surface) {
  Mesh mesh = box_mesh(0, 200, 1);
  for (int i = 0; surface->dress && i < mesh.count; i++) {
    mesh.vertices[i].position = in_floats(surface->nearest_point(mesh.vertices[i].position));
    surface->dress(&mesh.vertices[i]);
  }
  return mesh;
}

static Vertex dressed(Sample sample) {
  const Surface *surface = sample.context;
  Vertex vertex = *sample.vertex;
  vertex.position = sample.position;
  if (surface->dress) surface->dress(&vertex);
  return vertex;
}

FORMULA(flag, vec3(x, y, z + sin(6 * dressed(sample).uv.x) * dressed(sample).uv.y / 4))
FORMULA(bumps, plus(sample.position, times(0.3 * sin(3 * y + x), dressed(sample).normal)))
FORMULA(painted, vec3(x + sample.vertex->color.y * z, y, z))
FORMULA(swaying, vec3(x + sample.vertex->stiffness * sin(y), y, z))

typedef struct {
  const char *declaration, *body;
  Formula *formula;
  int least_lines;
} Dependence;

static Outcome checked(const char *source) {
  return run_warpc((Command){WORDS("-", "--check"), .input = source});
}

static void each_line_works(void **state) {
  const Dependence *warp = *state;
  const char *said = checked(printed("%s\n%s", warp->declaration, warp->body)).errors;
  int count = 0;
  for (const char **line = split_at(said, "\n"); *line; line++) {
    if (!strstr(*line, ";  // ")) continue;
    const char *source = printed("%s\n%s\n%s", warp->declaration, *line, warp->body);
    const Surface *surface = surface_named_in(*line);
    assert_string_equal(checked(source).errors, "");
    assert_warp(source, &(Build){.target = VERTEX}, mesh_of(surface),
                (Reference){warp->formula, .context = surface}, 1);
    count++;
  }
  assert_true(count >= warp->least_lines);
}

int main(void) {
  Dependence uv = {"", "offset.z = sin(6 * uv.x) * uv.y / 4;", flag, 1};
  Dependence normal = {"", "offset = normal * 0.3 * sin(3 * position.y + position.x);", bumps, 2};
  Dependence color = {"", "offset.x = color.g * position.z;", painted, 1};
  Dependence attribute = {"in float stiffness;", "offset.x = stiffness * sin(position.y);", swaying,
                          1};
  const struct CMUnitTest tests[] = {
      {"uv", each_line_works, .initial_state = &uv},
      {"normal", each_line_works, .initial_state = &normal},
      {"color", each_line_works, .initial_state = &color},
      {"attribute", each_line_works, .initial_state = &attribute},
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
