// Feeds the slopes of a GLB file from `warpc -t prepare` to a shader from `--slopes mesh`, for a
// loader that drops them. Include your OpenGL header first, and link cJSON.
#include <cjson/cJSON.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

static const cJSON *item(const cJSON *object, const char *list, int index) {
  return cJSON_GetArrayItem(cJSON_GetObjectItem(object, list), index);
}

static int integer(const cJSON *object, const char *key) {
  const cJSON *value = cJSON_GetObjectItem(object, key);
  return value ? value->valueint : -1;
}

// Call it once for each primitive, with its vertex array bound. `glb` is the whole file, which is
// trusted. Gives the number of attributes that it fed.
int feed_slopes(const char *glb, int mesh, int primitive, GLuint program) {
  uint32_t json_length;
  memcpy(&json_length, glb + 12, sizeof json_length);
  cJSON *root = cJSON_ParseWithLength(glb + 20, json_length);
  const char *data = glb + 28 + json_length;
  const cJSON *owner = item(item(root, "meshes", mesh), "primitives", primitive);
  int count = 0;
  for (;; count++) {
    char name[24];
    snprintf(name, sizeof name, "_SLOPES%d", count);
    int accessor = integer(cJSON_GetObjectItem(owner, "attributes"), name);
    if (accessor < 0) break;
    snprintf(name, sizeof name, "aSlopes%d", count);
    GLint location = glGetAttribLocation(program, name);
    if (location < 0) continue;
    // warpc gives each one a view of its own, with four floats to a vertex.
    const cJSON *view =
        item(root, "bufferViews", integer(item(root, "accessors", accessor), "bufferView"));
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, integer(view, "byteLength"), data + integer(view, "byteOffset"),
                 GL_STATIC_DRAW);
    glVertexAttribPointer(location, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(location);
  }
  cJSON_Delete(root);
  return count;
}
