#include "host_shader.h"

#include <string.h>

const char *value_of(const char *json, const char *key) {
  const char *at = strstr(json, printed("\"%s\":", key));
  return at ? split_at(at, "\":, \n}")[1] : NULL;
}

// Variables hold lists, but no objects.
const char **variables_in(const char *reflection, const char *list) {
  const char *at = strstr(reflection, printed("\"%s\":", list));
  if (!at) fail_test("%s\nhas no list of %s", reflection, list);
  const char **variables = pool_allocate(strlen(at) * sizeof *variables), **next = variables;
  while (*(at += strcspn(at, "{]")) == '{') {
    int length = (int)strcspn(at, "}");
    *next++ = printed("%.*s", length, at);
    at += length;
  }
  return variables;
}

static const char *declarations(const char *reflection, const char *list, const char *qualifier) {
  const char *text = "";
  for (const char **variable = variables_in(reflection, list); *variable; variable++) {
    const char *length = value_of(*variable, "length");
    bool is_builtin = strcmp(value_of(*variable, "builtin"), "true") == 0;
    if (is_builtin && strcmp(list, "attributes") == 0) continue; // main defines these
    text = printed("%s%s %s %s%s;\n", text, qualifier, value_of(*variable, "type"),
                   value_of(*variable, "name"), length ? printed("[%s]", length) : "");
  }
  return text;
}

static const char *call(Target target, const char *reflection) {
  const char *rest = "";
  for (const char **variable = variables_in(reflection, "parameters"); *variable; variable++)
    rest = printed("%s, %s", rest, value_of(*variable, "name"));
  if (target == NORMAL_FUNCTION) return printed("w_normal(position, normal%s);", rest);
  if (target == TANGENT_FUNCTION) return printed("w_tangent(position, normal, tangent%s);", rest);
  bool takes_normal = strcmp(value_of(reflection, "positionTakesNormal"), "true") == 0;
  return printed("position = w_position(position%s%s);", takes_normal ? ", normal" : "", rest);
}

static const char *interface(Dialect dialect, const char *reflection) {
  const char *versions[] = {"300 es", "100", "310 es", "330", "450"};
  const char *in = dialect == ES_100 ? "attribute" : "in";
  const char *out = dialect == ES_100 ? "varying" : "out";
  return printed(
      "#version %s\n%s"
      "%s vec3 aPosition, aNormal, aTangent;\n%s vec2 aTexCoord;\n%s vec4 aVertexColor;\n"
      "%s vec3 vPosition, vNormal, vTangent, vByX, vByY, vByZ;\n%s%s%s",
      versions[dialect], "precision highp sampler2D;\n", in, in, in, out,
      declarations(reflection, "attributes", in), declarations(reflection, "uniforms", "uniform"),
      declarations(reflection, "varyings", out));
}

const char *host_shader(const Build *build, const char *code, const char *reflection) {
  bool is_splice = build->target == SPLICE;
  const char *ending = is_splice
                           ? "vPosition = position + offset; vByX = dodx; vByY = dody; vByZ = dodz;"
                           : "vPosition = position; vNormal = normal; vTangent = tangent;";
  return printed("%s%s\nvoid main() {\n"
                 "vec3 position = aPosition, normal = aNormal%s;\n"
                 "vec2 uv = aTexCoord;\nvec4 color = aVertexColor;\n"
                 "%s\n%s\ngl_Position = vec4(0.0);\n}\n",
                 interface(build->dialect, reflection), is_splice ? "" : code,
                 is_splice ? "" : ", tangent = aTangent",
                 is_splice ? code : call(build->target, reflection), ending);
}
