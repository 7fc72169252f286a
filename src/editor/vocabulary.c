#include "editor/vocabulary.h"

#include <string.h>

#include "check/builtins.h"
#include "check/check.h"
#include "support/embedded.h"

// clang-format off
static const struct {
  const char *type, *name, *about;
} variables[] = {
  {"vec3", "position", "The vertex, in the warp's space. Assign to it to chain warps. The vertex ends at `position + offset`."},
  {"vec3", "offset", "Starts at zero. Add to it to layer warps. The vertex ends at `position + offset`."},
  {"vec3", "normal", "The mesh's unit normal, in the warp's space."},
  {"vec2", "uv", "The vertex's texture coordinates."},
  {"vec4", "color", "The vertex's colour."},
  {"float", "time", "A uniform, in seconds."},
  {"float", "millis", "A uniform: the time in milliseconds."},
  {"vec2", "mouse", "A uniform: where the pointer's ray meets the world's z = 0 plane."},
  {"vec2", "resolution", "A uniform: the canvas in CSS pixels."},
  {"float", "pixelDensity", "A uniform: device pixels to each CSS pixel."},
  {"mat4", "modelMatrix", "Model space to world space, an engine's instance matrix included."},
  {"vec3", "cameraPosition", "A uniform: the viewer in world space, in a shadow pass too."},
  {"int", "gl_VertexID", "The index of the vertex."},
  {"int", "gl_InstanceID", "The index of the instance."},
  {"float", "PI", "Half a turn, in radians."},
  {"float", "TAU", "A whole turn, in radians."}};

static const Word pragmas[] = {
  {WORD_PRAGMA, "space", "#pragma space(world)", "Works in `world` space, and not `model` space."},
  {WORD_PRAGMA, "normals", "#pragma normals(pixel)", "Works the normal out for each pixel."},
  {WORD_PRAGMA, "range", "#pragma range(uniform, least, most)", "The ends of a uniform's slider."},
  {WORD_PRAGMA, "texture_step", "#pragma texture_step(sampler, step)", "The distance, in texture coordinates, over which a texture's slope is taken."},
  {WORD_PRAGMA, "preview", "#pragma preview(shape)", "The shape that the preview opens with."},
  {WORD_PRAGMA, "bind", "#pragma bind(name, meaning)", "Says what a name in a whole shader is."}};

// Those that GLSL does not have.
static const char *const about_builtin[BUILTIN_COUNT] = {
  [BUILTIN_GRADIENT] = "The derivative by the incoming position, the vertex before any assignment.",
  [BUILTIN_JACOBIAN] = "Column `i` is the derivative by axis `i` of the incoming position.",
  [BUILTIN_CURL] = "The curl by the incoming position.",
  [BUILTIN_DERIVATIVE] = "The derivative of a value by a `float` uniform or member.",
  [BUILTIN_DETACH] = "The value, constant for every derivative.",
  [BUILTIN_WITH_SLOPE] = "The value of the first, with the derivatives of the second.",
  [BUILTIN_SURFACE_NORMAL] = "The unit normal of the surface that the `vec3` traces. With no argument, in a whole shader, that of the drawn surface in model space."};

static const char *const keywords[] = {
  "if", "else", "for", "while", "do", "switch", "case", "default", "break", "continue", "return", "struct",
  "true", "false", "const", "uniform", "in", "out", "inout", "attribute", "varying", "flat", "layout",
  "precision", "highp", "mediump", "lowp"};
// clang-format on

static void add_library(Context *context, Glossary *glossary, const char *path) {
  const char *text = embedded_text(path);
  Source *source = sources_add(&context->sources, path, text, strlen(text));
  source->is_library = true;
  Glossary declared = {0};
  add_declared_words(context, &declared, source);
  for (int i = 0; i < declared.count; i++) {
    Word word = declared.items[i];
    word.location = NOWHERE;
    if (word.kind == WORD_FUNCTION && word.name[0] != '_') PUSH(context->arena, *glossary, word);
  }
}

static void add_function(Arena *arena, Glossary *glossary, const Builtin *builtin) {
  const char *form;
  for (int i = 0; (form = builtin_synopsis(arena, builtin, i)); i++) {
    const char *type = arena_string(arena, form, strcspn(form, " "));
    PUSH(arena, *glossary,
         (Word){WORD_FUNCTION, builtin->name, form, about_builtin[builtin->id], type});
  }
}

void add_builtin_words(Context *context, Glossary *glossary) {
  Arena *arena = context->arena;
  for (int i = 0; i < COUNT_OF(variables); i++) {
    const char *name = variables[i].name, *type = variables[i].type;
    const char *form = format(arena, "%s %s", type, name);
    PUSH(arena, *glossary, (Word){WORD_VARIABLE, name, form, variables[i].about, type});
  }
  for (int i = 0; library_paths[i]; i++) add_library(context, glossary, library_paths[i]);
  for (const Builtin *builtin = builtins; builtin->name; builtin++)
    add_function(arena, glossary, builtin);
  for (int i = 0; type_name_at(i); i++) PUSH(arena, *glossary, (Word){WORD_TYPE, type_name_at(i)});
  for (int i = 0; i < COUNT_OF(pragmas); i++) PUSH(arena, *glossary, pragmas[i]);
  for (int i = 0; i < COUNT_OF(keywords); i++)
    PUSH(arena, *glossary, (Word){WORD_KEYWORD, keywords[i]});
}
