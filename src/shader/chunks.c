// The `#include <chunk>` lines of three.js and Babylon.js. Each stands for what it does where none
// of the engine's features is switched on.
#include <string.h>

#include "shader/reading.h"
#include "support/embedded.h"
#include "syntax/resolve.h"

// These do nothing to the vertex, and declare nothing that a shader needs in order to move it.
static const char inert[] =
    "batching_pars_vertex batching_vertex bsdfs clipping_planes_pars_vertex clipping_planes_vertex "
    "color_pars_vertex color_vertex displacementmap_pars_vertex envmap_pars_vertex envmap_vertex "
    "fog_pars_vertex fog_vertex lights_pars_begin logdepthbuf_pars_vertex logdepthbuf_vertex "
    "morphcolor_vertex morphinstance_vertex morphnormal_vertex morphtarget_pars_vertex packing "
    "shadowmap_pars_vertex shadowmap_vertex skinbase_vertex skinning_pars_vertex skinnormal_vertex "
    "uv2_pars_vertex uv2_vertex uv_pars_vertex uv_vertex "
    "bakedVertexAnimationDeclaration bonesDeclaration clipPlaneVertex clipPlaneVertexDeclaration "
    "fogVertex "
    "fogVertexDeclaration helperFunctions logDepthDeclaration logDepthVertex "
    "morphTargetsVertexDeclaration "
    "morphTargetsVertexGlobal morphTargetsVertexGlobalDeclaration pointCloudVertex shadowsVertex "
    "vertexColorMixing";

static const struct {
  const char *name, *text;
  const char *condition; // on which it moves the vertex, or null
} chunks[] = {{"begin_vertex", "vec3 transformed = position;"},
              {"beginnormal_vertex", "vec3 objectNormal = normal;"},
              {"defaultnormal_vertex", "vec3 transformedNormal = normalMatrix * objectNormal;"},
              {"normal_pars_vertex", "varying vec3 vNormal;"},
              {"normal_vertex", "vNormal = normalize(transformedNormal);"},
              {"project_vertex",
               "vec4 mvPosition = vec4(transformed, 1.0);\n"
               "#ifdef USE_INSTANCING\nmvPosition = instanceMatrix * mvPosition;\n#endif\n"
               "mvPosition = modelViewMatrix * mvPosition;\n"
               "gl_Position = projectionMatrix * mvPosition;"},
              {"worldpos_vertex",
               "#if defined(USE_SHADOWMAP) || defined(USE_ENVMAP)\n"
               "vec4 worldPosition = vec4(transformed, 1.0);\n"
               "#ifdef USE_INSTANCING\nworldPosition = instanceMatrix * worldPosition;\n#endif\n"
               "worldPosition = modelMatrix * worldPosition;\n#endif"},
              {"instancesDeclaration", "uniform mat4 world;"},
              {"instancesVertex", "mat4 finalWorld = world;"},
              {"bonesVertex", "", "the mesh is skinned"},
              {"morphTargetsVertex", "", "the mesh has morph targets"},
              {"bakedVertexAnimation", "", "the mesh has a baked animation"},
              {"morphtarget_vertex", "", "the mesh has morph targets"},
              {"skinning_vertex", "", "the mesh is skinned"},
              {"displacementmap_vertex", "", "the material has a displacement map"}};

static const char *text_of_chunk(Context *context, const char *name, Location location) {
  if (equal(name, "common")) return embedded_text("src/library/three_common.warp");
  if (is_listed(inert, name)) return "";
  for (int i = 0; i < COUNT_OF(chunks); i++) {
    if (!equal(chunks[i].name, name)) continue;
    if (chunks[i].condition)
      warning(context, location,
              "this chunk moves the vertex if %s, and warpc does not see that move",
              chunks[i].condition);
    return chunks[i].text;
  }
  return NULL;
}

static bool open_chunk(Preprocessor *preprocessor, const char *name, Location location) {
  const char *text = text_of_chunk(preprocessor->context, name, location);
  if (!text) return false;
  const char *path = format(preprocessor->context->arena, "<%s>", name);
  open_file(preprocessor, path, (WarpcFile){text, strlen(text), path}, location);
  Shader *shader = preprocessor->program->shader;
  shader->has_chunks = LAST(shader->inclusions).is_chunk = true;
  return true;
}

bool include_chunk(Preprocessor *preprocessor, Tokens *line) {
  Context *context = preprocessor->context;
  if (!line->count || line->items[0].kind != TOKEN_LESS) return false;
  // Babylon.js lets a range or a list of replacements follow.
  for (int i = 1; i < line->count; i++)
    if (line->items[i].kind == TOKEN_GREATER) line->count = i + 1;
  const char *name = path_in_tokens(preprocessor, *line);
  if (!name || strpbrk(name, "./")) return false;

  Location location = span_of(*line);
  if (open_chunk(preprocessor, name, location)) return true;
  if (has_plain_file(preprocessor, name, location)) return false;
  error(context, location, "warpc does not know what the chunk '%s' does to the vertex", name);
  note(context, NOWHERE, "put its text in a file '%s.glsl', in a folder that -I names", name);
  stop(context);
}
