#include "syntax/package.h"

#include <string.h>

#include "support/encoding.h"
#include "support/json.h"

static const char *path_of(Arena *arena, const Json *field) {
  const char *path = json_string(arena, field);
  return path && *path ? path : NULL;
}

static bool is_javascript(const char *path) {
  const char *extension = strrchr(path, '.');
  return extension && is_listed(".js .mjs .cjs", extension);
}

const char *package_entry(Context *context, Location location, const char *path,
                          WarpcFile manifest) {
  Arena *arena = context->arena;
  Json *json = NULL;
  JsonOutcome outcome =
      json_parse(arena, decode_text(arena, manifest.bytes, manifest.length), &json);
  if (outcome == JSON_TOO_DEEP)
    fatal(context, location, "'%s' is nested more than %d deep, which is the limit", path,
          LIMIT_JSON_NESTING);
  if (outcome != JSON_PARSED)
    fatal(context, location, "'%s' is not a JSON object; mend it, or install the package again",
          path);
  // An object here lists transforms, and glslify then takes the index, whatever "main" says.
  const Json *glslify = json_get(json, "glslify");
  if (glslify && glslify->kind == JSON_OBJECT) return NULL;
  const char *entry = path_of(arena, glslify);
  if (entry) return entry;
  entry = path_of(arena, json_get(json, "main"));
  return entry && !is_javascript(entry) ? entry : NULL;
}
