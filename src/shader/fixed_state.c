// The lights, materials and fog of OpenGL's fixed pipeline, which GLSL has up to 1.20 and in its
// compatibility profile. They are structs, so they are declared as a shader would declare them.
#include <string.h>

#include "shader/checking.h"
#include "syntax/parse.h"

// clang-format off
static const struct {
  const char *type, *members;
  const char *uniforms, *length;
} structs[] = {
  {"gl_LightSourceParameters", "vec4 ambient, diffuse, specular, position, halfVector; vec3 spotDirection; "
   "float spotExponent, spotCutoff, spotCosCutoff, constantAttenuation, linearAttenuation, quadraticAttenuation;",
   "gl_LightSource", "[8]"},
  {"gl_MaterialParameters", "vec4 emission, ambient, diffuse, specular; float shininess;",
   "gl_FrontMaterial gl_BackMaterial", ""},
  {"gl_LightModelParameters", "vec4 ambient;", "gl_LightModel", ""},
  {"gl_LightModelProducts", "vec4 sceneColor;", "gl_FrontLightModelProduct gl_BackLightModelProduct", ""},
  {"gl_LightProducts", "vec4 ambient, diffuse, specular;", "gl_FrontLightProduct gl_BackLightProduct", "[8]"},
  {"gl_FogParameters", "vec4 color; float density, start, end, scale;", "gl_Fog", ""},
  {"gl_PointParameters", "float size, sizeMin, sizeMax, fadeThresholdSize, distanceConstantAttenuation, "
   "distanceLinearAttenuation, distanceQuadraticAttenuation;", "gl_Point", ""},
  {"gl_DepthRangeParameters", "float near, far, diff;", "gl_DepthRange", ""}};

static const struct {
  const char *name, *text;
} others[] = {
  {"ftransform", "vec4 ftransform() { return gl_ModelViewProjectionMatrix * gl_Vertex; }"},
  {"gl_MaxLights", "const int gl_MaxLights = 8;"}};
// clang-format on

const char *name_in_output(Checker *checker, const char *name) {
  if (checker->program->shader->is_mended || !starts_with(name, "gl_")) return name;
  return format(checker->arena, "gl%s", name + strlen("gl_"));
}

static bool is_named(const Checker *checker, const char *name) {
  return table_get(&checker->program->shader->words, name) != NULL;
}

static void add_struct(Checker *checker, Text *text, int index) {
  const char *type = name_in_output(checker, structs[index].type);
  Text uniforms = text_in(checker->arena);
  for (const char *at = structs[index].uniforms; *at; at += strspn(at, " ")) {
    const char *name = arena_string(checker->arena, at, strcspn(at, " "));
    at += strlen(name);
    if (is_named(checker, name))
      text_printf(&uniforms, "uniform %s %s%s;\n", type, name_in_output(checker, name),
                  structs[index].length);
  }
  if (uniforms.count || is_named(checker, structs[index].type))
    text_printf(text, "struct %s { %s };\n%s", type, structs[index].members,
                text_string(&uniforms));
}

void declare_fixed_state(Checker *checker) {
  Text text = text_in(checker->arena);
  for (int i = 0; i < COUNT_OF(structs); i++) add_struct(checker, &text, i);
  for (int i = 0; i < COUNT_OF(others); i++)
    if (is_named(checker, others[i].name)) text_printf(&text, "%s\n", others[i].text);
  if (!text.count) return;
  const Source *source =
      sources_add(&checker->context->sources, "<engine>", text.items, text.count);
  const Statement *body = parse(checker->context, source, &(Includes){0})->body;
  for (int i = 0; i < body->items.count; i++) {
    checker->item = body->items.items[i];
    check_statement(checker, body->items.items[i]);
  }
}

Variable *find_fixed_state(Checker *checker, const char *name) {
  const Symbol *symbol = find_symbol(checker, name_in_output(checker, name));
  return symbol ? symbol->variable : NULL;
}
