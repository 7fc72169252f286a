#include "fixtures.h"

#include <string.h>

static Context context;
const char *last_path;

int release_context(void **state) {
  (void)state;
  json_use_arena(NULL);
  if (context.arena) arena_destroy(context.arena);
  context.arena = NULL;
  return 0;
}

Context *fresh_context(void) {
  release_context(NULL);
  context_init(&context);
  json_use_arena(context.arena);
  return &context;
}

const char *last_message(void) {
  return context.diagnostics.count ? LAST(context.diagnostics)->message : "";
}

WarpcFile read_from_disk(void *user, const char *path, size_t most) {
  (void)user, (void)most;
  last_path = printed("%s", path);
  WarpcFile file = {0};
  if (path_exists(path)) file.bytes = load_bytes(path, &file.length);
  return file;
}

static Model *try_reading(const char *path) {
  if (setjmp(fresh_context()->stop)) return NULL;
  return read_model(&context, path, read_from_disk, NULL);
}

Model *model_in(const char *path) {
  Model *model = try_reading(path);
  if (!model) fail_test("%s", last_message());
  return model;
}

static const char *saved(const void *bytes, size_t length) {
  return save_bytes(path_in(scratch_folder(), "model"), bytes, length);
}

Model *model_of(const char *text) { return model_in(saved(text, strlen(text))); }

Model *through(Model *model, ModelFormat format) {
  if (setjmp(context.stop)) fail_test("%s", last_message());
  Bytes bytes = write_model(model, format);
  return model_in(saved(bytes.bytes, bytes.length));
}

const char *refusal_of(const char *text) {
  if (try_reading(saved(text, strlen(text)))) fail_test("this was read: %s", text);
  return last_message();
}

Primitive *first_primitive(const Model *model) { return model->meshes.items[0].primitives.items; }

const float *values_of(const Primitive *primitive, const char *name) {
  const Attribute *attribute = find_attribute(primitive, name);
  if (!attribute) fail_test("there is no %s", name);
  return attribute->values;
}

double area_of(const Primitive *primitive) {
  const float *positions = values_of(primitive, "POSITION");
  double area = 0;
  for (int c = 0; c < 3 * triangle_count(primitive); c += 3) {
    Vec3 a = vec_at(positions, 3, primitive->indices[c]);
    Vec3 b = vec_at(positions, 3, primitive->indices[c + 1]);
    area += vec_length(
        vec_cross(vec_sub(b, a), vec_sub(vec_at(positions, 3, primitive->indices[c + 2]), a)));
  }
  return area / 2;
}

void assert_near(Vec3 got, Vec3 wanted, double slack) {
  if (!(vec_length(vec_sub(got, wanted)) <= slack))
    fail_test("(%g, %g, %g) should be (%g, %g, %g)", got.x, got.y, got.z, wanted.x, wanted.y,
              wanted.z);
}

static Vec3 warped_step(Formula *formula, Vec3 p, Vec3 n, const float uv[2], const float slopes[12],
                        int axis) {
  const double h = 1e-5;
  Vec3 t = vec_at(slopes, 3, 0), b = vec_cross(n, t);
  Vec3 turn = vec_add(vec_scale(t, slopes[7 + 2 * axis]), vec_scale(b, slopes[8 + 2 * axis]));
  Vec3 there = formula(vec_add(p, vec_scale(axis ? b : t, h)),
                       vec_add(n, vec_scale(turn, h / vec_length(t))), uv[0] + h * slopes[3 + axis],
                       uv[1] + h * slopes[5 + axis]);
  return vec_sub(there, formula(p, n, uv[0], uv[1]));
}

static void move(void *user, const Batch *batch) {
  static const char *const names[] = {"_SLOPES0", "_SLOPES1", "_SLOPES2"};
  Formula *formula = *(Formula **)user;
  const Primitive *vertices = batch->vertices;
  const Attribute *uvs = find_attribute(vertices, "TEXCOORD_0");
  for (int v = 0; v < vertices->vertex_count; v++) {
    Vec3 p = vec_at(values_of(vertices, "POSITION"), 3, v),
         n = vec_at(values_of(vertices, "NORMAL"), 3, v);
    float uv[2] = {0}, slopes[12];
    if (uvs) memcpy(uv, uvs->values + 2 * v, sizeof uv);
    vec_store(batch->positions, 3, v, formula(p, n, uv[0], uv[1]));
    if (!batch->normals) continue;
    for (int i = 0; i < 12; i++) slopes[i] = values_of(vertices, names[i / 4])[4 * v + i % 4];
    vec_store(slopes, 3, 0, transform_vector(&batch->model_matrix, vec_at(slopes, 3, 0)));
    Vec3 along = warped_step(formula, p, n, uv, slopes, 0),
         across = warped_step(formula, p, n, uv, slopes, 1);
    vec_store(batch->normals, 3, v, vec_unit(vec_cross(along, across), (Vec3){0}));
    if (!batch->tangents) continue;
    Vec3 ahead = vec_add(p, vec_scale(vec_at(values_of(vertices, "TANGENT"), 4, v), 1e-5));
    vec_store(batch->tangents, 3, v,
              vec_sub(formula(ahead, n, uv[0], uv[1]), formula(p, n, uv[0], uv[1])));
  }
}

MeshWarp warp_of(Formula *formula) {
  static const Sloped sloped[] = {{"TEXCOORD_0", 0}, {"TEXCOORD_0", 1}, {"NORMAL"}};
  Formula **user = pool_allocate(sizeof formula);
  *user = formula;
  return (MeshWarp){move, .user = user, .can_tear = true, .sloped = {sloped, LENGTH_OF(sloped)}};
}
