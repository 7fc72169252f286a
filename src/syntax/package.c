#include "syntax/package.h"

#include <string.h>

#include "support/encoding.h"
#include "support/json.h"

static const char *path_of(const cJSON *field) {
  const char *path = cJSON_GetStringValue(field);
  return path && *path ? path : NULL;
}

static bool is_javascript(const char *path) {
  const char *extension = strrchr(path, '.');
  return extension && is_listed(".js .mjs .cjs", extension);
}

const char *package_entry(Context *context, Location location, const char *path,
                          WarpcFile manifest) {
  cJSON *json = NULL;
  Text text = decode_text(context->arena, manifest.bytes, manifest.length);
  JsonOutcome outcome = json_parse(text, &json);
  if (outcome == JSON_TOO_DEEP)
    fatal(context, location, "'%s' is nested more than %d deep, which is the limit", path,
          LIMIT_JSON_NESTING);
  if (outcome != JSON_PARSED)
    fatal(context, location, "'%s' is not a JSON object; mend it, or install the package again",
          path);
  // An object here lists transforms, and glslify then takes the index, whatever "main" says.
  const cJSON *glslify = json_get(json, "glslify");
  if (cJSON_IsObject(glslify)) return NULL;
  const char *entry = path_of(glslify);
  if (entry) return entry;
  entry = path_of(json_get(json, "main"));
  return entry && !is_javascript(entry) ? entry : NULL;
}
