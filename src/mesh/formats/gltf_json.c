// Fields and extensions of a glTF document.
#include "mesh/formats/gltf.h"

int gltf_natural(const Model *model, const cJSON *value, const char *what) {
  double number = json_number(value, -1);
  if (!(number >= 0 && number <= INT32_MAX && number == floor(number)))
    model_fail(model, "'%s' is missing, or is not a whole number from 0 to %d", what, INT32_MAX);
  return (int)number;
}

// With a negative `otherwise`, the field must be there.
int gltf_field(const Model *model, const cJSON *object, const char *key, int otherwise) {
  const cJSON *value = json_get(object, key);
  return value || otherwise < 0 ? gltf_natural(model, value, key) : otherwise;
}

cJSON *gltf_item(const Model *model, JsonList list, int index) {
  cJSON *item = json_list_at(list, index);
  if (!cJSON_IsObject(item)) model_fail(model, "there is no %s[%d]", list.key, index);
  return item;
}

cJSON *gltf_extension(const cJSON *object, const char *name) {
  return json_get(json_get(object, "extensions"), name);
}

void remove_extension(cJSON *object, const char *name) {
  if (!gltf_extension(object, name)) return;
  cJSON *extensions = json_get(object, "extensions");
  json_remove(extensions, name);
  if (!extensions->child) json_remove(object, "extensions");
}

static cJSON *find_name(const cJSON *names, const char *name) {
  cJSON *item;
  cJSON_ArrayForEach(item, names) {
    if (cJSON_IsString(item) && equal(item->valuestring, name)) return item;
  }
  return NULL;
}

bool lists_extension(const Model *model, const char *list, const char *name) {
  return find_name(json_get_array(model->json, list), name) != NULL;
}

void unlist_extension(Model *model, const char *name) {
  static const char *const lists[] = {"extensionsUsed", "extensionsRequired"};
  for (int i = 0; i < COUNT_OF(lists); i++) {
    cJSON *names = json_get_array(model->json, lists[i]), *item = find_name(names, name);
    if (!item) continue;
    cJSON_DetachItemViaPointer(names, item);
    if (!names->child) json_remove(model->json, lists[i]);
  }
}
