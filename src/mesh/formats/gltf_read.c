// The document and its buffers.
#include <string.h>

#include "mesh/formats/files.h"
#include "mesh/formats/gltf.h"
#include "support/encoding.h"

static Bytes read_buffer(Model *model, JsonList buffers, int index, Bytes binary) {
  const cJSON *buffer = gltf_item(model, buffers, index);
  const char *uri = json_get_string(buffer, "uri");
  if (!uri && (index || !binary.bytes)) model_fail(model, "buffers[%d] has no data", index);
  if (!uri) return binary;
  Loaded loaded = load_uri(model, uri);
  if (loaded.failure) model_fail(model, "cannot read the buffer '%.200s': %s", uri, loaded.failure);
  return loaded.bytes;
}

typedef struct {
  Model *model;
  JsonList list;
  Bytes *contents; // each is read when it is first needed
  Bytes binary;
} Buffers;

static Bytes find_bytes(void *user, const cJSON *where) {
  const Buffers *buffers = user;
  Model *model = buffers->model;
  int buffer = gltf_field(model, where, "buffer", -1);
  if (buffer >= buffers->list.count) model_fail(model, "there is no buffers[%d]", buffer);
  Bytes *whole = &buffers->contents[buffer];
  if (!whole->bytes) *whole = read_buffer(model, buffers->list, buffer, buffers->binary);
  size_t offset = gltf_field(model, where, "byteOffset", 0);
  size_t length = gltf_field(model, where, "byteLength", -1);
  if (offset + length > whole->length)
    model_fail(model, "a buffer view runs past the end of buffers[%d]", buffer);
  return (Bytes){whole->bytes + offset, length};
}

static void read_views(Model *model, Bytes binary) {
  Buffers buffers = {model, json_list(model->arena, model->json, "buffers"), NULL, binary};
  buffers.contents = NEW_ARRAY(model->arena, Bytes, buffers.list.count);
  for (int i = 0; i < model->lists.views.count; i++) PUSH(model->arena, model->views, (Bytes){0});
  unpack_meshopt_views(model, find_bytes, &buffers);
  for (int i = 0; i < model->views.count; i++)
    if (!model->views.items[i].bytes)
      model->views.items[i] = find_bytes(&buffers, gltf_item(model, model->lists.views, i));
}

void read_gltf(Model *model, Text text, Bytes binary) {
  JsonOutcome outcome = json_parse(text, &model->json);
  if (outcome == JSON_MALFORMED) model_fail(model, "its JSON is malformed or cut short");
  if (outcome != JSON_PARSED)
    model_fail(model, "its JSON is past the limit of %d values, nested %d deep", LIMIT_JSON_TOKENS,
               LIMIT_JSON_NESTING);
  const cJSON *asset = json_get(model->json, "asset");
  const char *version = json_get_string(asset, "version");
  if (!version || *version != '2') model_fail(model, "this is not glTF 2, the only version read");
  model->lists.accessors = json_list(model->arena, model->json, "accessors");
  model->lists.views = json_list(model->arena, model->json, "bufferViews");
  model->lists.meshes = json_list(model->arena, model->json, "meshes");
  model->lists.nodes = json_list(model->arena, model->json, "nodes");
  model->lists.skins = json_list(model->arena, model->json, "skins");
  read_views(model, binary);
  read_meshes(model);
  restore_uv_ranges(model);
  read_nodes(model);
}

void read_glb(Model *model, Bytes file) {
  uint32_t header[3] = {0}; // magic, version, length
  if (file.length >= sizeof header) memcpy(header, file.bytes, sizeof header);
  if (header[2] < sizeof header || header[2] > file.length)
    model_fail(model, "the GLB file is cut short");
  if (header[1] != 2) model_fail(model, "this is not glTF 2, the only version read");
  Bytes json = {file.bytes, 0}, binary = {0};
  uint32_t chunk[2]; // length, type
  for (size_t at = sizeof header; at + sizeof chunk <= header[2]; at += chunk[0]) {
    memcpy(chunk, file.bytes + at, sizeof chunk);
    at += sizeof chunk;
    if (chunk[0] > header[2] - at) model_fail(model, "the GLB file is cut short");
    if (chunk[1] == GLB_JSON && !json.length) json = (Bytes){file.bytes + at, chunk[0]};
    if (chunk[1] == GLB_BINARY && !binary.bytes) binary = (Bytes){file.bytes + at, chunk[0]};
  }
  read_gltf(model, decode_text(model->arena, (const char *)json.bytes, json.length), binary);
}
