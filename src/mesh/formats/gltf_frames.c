// The animation that plays baked frames.
#include <string.h>

#include "mesh/formats/gltf.h"
#include "mesh/formats/gltf_edit.h"

int node_of_weights(const cJSON *channel) {
  const cJSON *target = json_get(channel, "target");
  const char *path = json_get_string(target, "path");
  double node = json_number(json_get(target, "node"), -1);
  return path && equal(path, "weights") && node >= 0 && node < INT32_MAX ? (int)node : -1;
}

// A node's instances are placements side by side.
static bool is_first_in_node(const Mesh *mesh, int placement) {
  const Placement *own = &mesh->placements.items[placement];
  return own->node && (!placement || own[-1].node != own->node);
}

static void store(Model *model, cJSON *sampler, const char *key, const float *values, int count) {
  PUSH(model->arena, model->loose_accessors, (LooseAccessor){sampler, key, values, count, 1});
}

static float *new_weights(Model *model, int64_t count) {
  model_grow(model, (Size){.numbers = count});
  return NEW_ARRAY(model->arena, float, count);
}

// What the file had already

// A sampler has a row of weights for each key, and each row grows by the frames.
static void widen_sampler(Model *model, cJSON *sampler, int old_width, int frames) {
  Accessor old = read_accessor(model, gltf_field(model, sampler, "output", -1));
  int rows = old.count / old_width, width = old_width + frames;
  float *values = new_weights(model, (int64_t)rows * width);
  for (int row = 0; row < rows; row++)
    memcpy(values + row * width, old.values + row * old_width, sizeof(float) * old_width);
  store(model, sampler, "output", values, rows * width);
}

static void widen_animation(Model *model, const cJSON *animation, const int *old_widths,
                            int frames) {
  JsonList samplers = json_list(model->arena, animation, "samplers");
  bool *is_widened = NEW_ARRAY(model->arena, bool, samplers.count);
  const cJSON *channels = json_get_array(animation, "channels"), *channel;
  cJSON_ArrayForEach(channel, channels) {
    int node = node_of_weights(channel);
    if (node < 0 || node >= model->node_count || !old_widths[node]) continue;
    int number = gltf_field(model, channel, "sampler", -1);
    cJSON *sampler = gltf_item(model, samplers, number);
    if (!is_widened[number]) widen_sampler(model, sampler, old_widths[node], frames);
    is_widened[number] = true;
  }
}

static void widen_weights(cJSON *owner, int frames) {
  cJSON *weights = json_get_array(owner, "weights");
  for (int i = 0; weights && i < frames; i++) cJSON_AddItemToArray(weights, json_integer(0));
}

static void name_targets(const Model *model, const Mesh *mesh, const char *name, int frames) {
  if (!json_get(mesh->json, "extras")) cJSON_AddObjectToObject(mesh->json, "extras");
  cJSON *extras = json_get(mesh->json, "extras");
  if (!cJSON_IsObject(extras)) return;
  cJSON *names = json_ensure_array(extras, "targetNames");
  int first_frame = mesh->target_count - frames;
  for (int i = cJSON_GetArraySize(names); i < mesh->target_count; i++) {
    const char *own = format(model->arena, "%d", i);
    if (i >= first_frame) own = format(model->arena, "%s_%d", name, i - first_frame + 1);
    cJSON_AddItemToArray(names, cJSON_CreateString(own));
  }
}

static void widen_document(Model *model, const char *name, int frames) {
  int *old_widths = NEW_ARRAY(model->arena, int, model->node_count); // by node
  for (int m = 0; m < model->meshes.count; m++) {
    const Mesh *mesh = &model->meshes.items[m];
    widen_weights(mesh->json, frames);
    name_targets(model, mesh, name, frames);
    for (int i = 0; i < mesh->placements.count; i++) {
      const Placement *placement = &mesh->placements.items[i];
      if (!is_first_in_node(mesh, i)) continue;
      widen_weights(placement->node, frames);
      old_widths[placement->node_number] = mesh->target_count - frames;
    }
  }
  const cJSON *animations = json_get_array(model->json, "animations"), *animation;
  cJSON_ArrayForEach(animation, animations) widen_animation(model, animation, old_widths, frames);
}

// The new animation

typedef struct {
  Model *model;
  cJSON *json;
  int frames;
  const float *times;
  int sampler_count;
  int plain_sampler; // which all the meshes with no targets of their own share; or -1
} Animation;

static cJSON *add_object(cJSON *owner, const char *list) {
  cJSON *object = cJSON_CreateObject();
  cJSON_AddItemToArray(json_ensure_array(owner, list), object);
  return object;
}

// At the first key the mesh has its base shape. Its own targets rest throughout.
static int add_sampler(Animation *animation, const Mesh *mesh, const Placement *placement) {
  Model *model = animation->model;
  int keys = animation->frames + 1, width = mesh->target_count, own = width - animation->frames;
  const float *resting = resting_weights(model->arena, mesh, placement);
  float *weights = new_weights(model, (int64_t)keys * width);
  for (int key = 0; key < keys; key++) {
    memcpy(weights + key * width, resting, sizeof(float) * own);
    if (key) weights[key * width + own + key - 1] = 1;
  }
  cJSON *sampler = add_object(animation->json, "samplers");
  store(model, sampler, "input", animation->times, keys);
  store(model, sampler, "output", weights, keys * width);
  return animation->sampler_count++;
}

static void add_channel(Animation *animation, const Mesh *mesh, const Placement *placement) {
  bool is_plain = mesh->target_count == animation->frames;
  int sampler = is_plain ? animation->plain_sampler : -1;
  if (sampler < 0) sampler = add_sampler(animation, mesh, placement);
  if (is_plain) animation->plain_sampler = sampler;
  cJSON *channel = add_object(animation->json, "channels");
  json_set(channel, "sampler", json_integer(sampler));
  cJSON *target = cJSON_AddObjectToObject(channel, "target");
  json_set(target, "node", json_integer(placement->node_number));
  cJSON_AddStringToObject(target, "path", "weights");
}

void animate_frames(Model *model, const char *name, int count, double seconds) {
  widen_document(model, name, count);
  float *times = NEW_ARRAY(model->arena, float, count + 1);
  for (int key = 1; key <= count; key++) {
    times[key] = (float)(seconds * key / count);
    if (!isfinite(times[key]) || times[key] <= times[key - 1])
      model_fail(model, "floats cannot tell %d frames apart in %g seconds", count, seconds);
  }
  Animation animation = {model, add_object(model->json, "animations"), count, times, 0, -1};
  cJSON_AddStringToObject(animation.json, "name", name);
  for (int m = 0; m < model->meshes.count; m++) {
    const Mesh *mesh = &model->meshes.items[m];
    for (int i = 0; i < mesh->placements.count; i++)
      if (is_first_in_node(mesh, i)) add_channel(&animation, mesh, &mesh->placements.items[i]);
  }
  if (!animation.sampler_count) model_fail(model, "no node has a mesh, so none can be animated");
}
