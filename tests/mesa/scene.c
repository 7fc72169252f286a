#include "scene.h"

#include <string.h>

const Scene skewed_scene = {
    .model = {{{-0.75, 0.25, 0.125}, {0.5, 1.25, -0.25}, {0, 0.375, 0.875}}, {0.25, -0.125, 0.5}},
    .view = {{{0.6, 0, 0.8}, {0, 1, 0}, {-0.8, 0, 0.6}}, {-0.5, 0.25, -2}},
};

const Scene plain_scene = {.model.linear = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                           .view.linear = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

static const float projection[] = {0.5F, 0, 0, 0, 0, 0.75F, 0, 0, 0, 0, -1, -1, 0, 0, -0.25F, 0};

Vec3 projected(Vec3 point) {
  return vec3(projection[0] * point.x, projection[5] * point.y, projection[11] * point.z);
}

Placement followed_by(Placement first, Placement second) {
  Mat3 a = first.linear, b = second.linear;
  return (Placement){{applied(b, a.x), applied(b, a.y), applied(b, a.z)},
                     plus(applied(b, first.shift), second.shift)};
}

Vertex placed(Placement placement, Vertex vertex) {
  Vec3 normal = applied(inverse_transposed(placement.linear), vertex.normal);
  vertex.position = plus(applied(placement.linear, vertex.position), placement.shift);
  vertex.normal = times(norm(vertex.normal), unit(normal));
  return vertex;
}

Placement undone(Placement placement) {
  Mat3 m = inverse_transposed(placement.linear);
  Mat3 inverse = {{m.x.x, m.y.x, m.z.x}, {m.x.y, m.y.y, m.z.y}, {m.x.z, m.y.z, m.z.z}};
  return (Placement){inverse, times(-1, applied(inverse, placement.shift))};
}

// Writes the vector, followed by `w`, as far as `count` floats.
static float *put(float *values, Vec3 a, float w, int count) {
  const float all[] = {(float)a.x, (float)a.y, (float)a.z, w};
  memcpy(values, all, count * sizeof *values);
  return values + count;
}

static MesaUniform matrix_uniform(const char *name, Placement placement, int size) {
  float *values = pool_allocate(16 * sizeof *values), *next = values;
  next = put(next, placement.linear.x, 0, size);
  next = put(next, placement.linear.y, 0, size);
  next = put(next, placement.linear.z, 0, size);
  put(next, placement.shift, 1, size);
  return (MesaUniform){name, size * size, values};
}

static void set_matrices(MesaRun *run, const Scene *scene) {
  Placement both = followed_by(scene->model, scene->view);
  Placement for_normals = {.linear = inverse_transposed(both.linear)};
  mesa_set_uniform(run, matrix_uniform("modelMatrix", scene->model, 4));
  mesa_set_uniform(run, matrix_uniform("uModelMatrix", scene->model, 4));
  mesa_set_uniform(run, matrix_uniform("uViewMatrix", scene->view, 4));
  mesa_set_uniform(run, matrix_uniform("uModelViewMatrix", both, 4));
  mesa_set_uniform(run, matrix_uniform("uNormalMatrix", for_normals, 3));
  mesa_set_uniform(run, (MesaUniform){"uProjectionMatrix", 16, projection});
}

static void set_uniforms(MesaRun *run) {
  static const struct {
    const char *name;
    int count;
    float values[9];
  } uniforms[] = {
      {"time", 1, {TIME}},
      {"millis", 1, {1000 * TIME}},
      {"mouse", 2, {MOUSE}},
      {"resolution", 2, {RESOLUTION}},
      {"pixelDensity", 1, {PIXEL_DENSITY}},
      {"cameraPosition", 3, {CAMERA_POSITION}},
      {"amount", 1, {AMOUNT}},
      {"wind", 3, {WIND}},
      {"turn", 9, {TURN}},
      {"count", 1, {COUNT}},
      {"enabled", 1, {ENABLED}},
      {"seed", 1, {SEED}},
  };
  for (int i = 0; i < LENGTH_OF(uniforms); i++)
    mesa_set_uniform(run, (MesaUniform){uniforms[i].name, uniforms[i].count, uniforms[i].values});
}

static void add_attributes(MesaRun *run, Mesh mesh) {
  const char *names[] = {"aPosition", "aNormal",      "aTangent",
                         "aTexCoord", "aVertexColor", "stiffness"};
  const int sizes[] = {3, 3, 3, 2, 4, 1};
  for (int k = 0; k < LENGTH_OF(names); k++) {
    float *values = pool_allocate(sizeof *values * mesh.count * sizes[k]), *next = values;
    for (const Vertex *v = mesh.vertices; v < mesh.vertices + mesh.count; v++) {
      Vec3 fields[] = {v->position, v->normal, v->tangent, v->uv, v->color, {.x = v->stiffness}};
      next = put(next, fields[k], 1, sizes[k]);
    }
    mesa_add_attribute(run, (MesaAttribute){names[k], sizes[k], values});
  }
}

MesaRun scene_run(const Scene *scene, Mesh mesh) {
  MesaRun run = {.vertex_count = mesh.count};
  set_matrices(&run, scene);
  set_uniforms(&run);
  add_attributes(&run, mesh);
  return run;
}

Vec3 output_at(const MesaOutput *output, int vertex) {
  const float *values = output->values + vertex * output->components;
  return vec3(values[0], values[1], values[output->components - 1]);
}
