// The `#include <chunk>` lines of three.js and Babylon.js, as far as they bear on the vertex.
//
// A chunk's text here is right whatever the engine switches on. It reads a matrix such as
// `warpc_skin`, which a mended shader works out under the engine's macro (see engines.c); or else
// it has a pin, the condition under which the shader must not compile.
#include "shader/chunks.h"

#include <string.h>

#include "shader/reading.h"
#include "support/embedded.h"
#include "syntax/resolve.h"

// These do nothing to the vertex, and declare nothing that a shader needs in order to move it.
static const char inert[] =
    "batching_pars_vertex batching_vertex bsdfs clipping_planes_pars_vertex clipping_planes_vertex "
    "color_pars_vertex color_vertex displacementmap_pars_vertex envmap_pars_vertex envmap_vertex "
    "fog_pars_vertex fog_vertex logdepthbuf_pars_vertex logdepthbuf_vertex "
    "morphcolor_vertex morphinstance_vertex morphtarget_pars_vertex packing "
    "shadowmap_vertex skinbase_vertex skinning_pars_vertex "
    "uv2_pars_vertex uv2_vertex uv_pars_vertex uv_vertex "
    "bakedVertexAnimationDeclaration bonesDeclaration clipPlaneVertex clipPlaneVertexDeclaration "
    "fogVertex fogVertexDeclaration helperFunctions logDepthDeclaration logDepthVertex "
    "morphTargetsVertexDeclaration morphTargetsVertexGlobal morphTargetsVertexGlobalDeclaration "
    "pointCloudVertex shadowsVertex vertexColorMixing";

#define PLACE(point)                                                              \
  "#ifdef USE_INSTANCING\n" point " = instanceMatrix * " point ";\n#else\n" point \
  " = warpc_instance * " point ";\n#endif\n"

#define LIGHTS(count, type, members, name)                                                   \
  "#if defined(" count ") && " count " > 0\nstruct " type " { " members " };\nuniform " type \
  " " name "[" count "];\n#endif\n"
#define SHADOW \
  "float shadowIntensity, shadowBias, shadowNormalBias, shadowRadius; vec2 shadowMapSize;"

// clang-format off
static const char lights[] =
  "uniform vec3 ambientLightColor;\n"
  LIGHTS("NUM_DIR_LIGHTS", "DirectionalLight", "vec3 direction, color;", "directionalLights")
  LIGHTS("NUM_POINT_LIGHTS", "PointLight", "vec3 position, color; float distance, decay;", "pointLights")
  LIGHTS("NUM_HEMI_LIGHTS", "HemisphereLight", "vec3 direction, skyColor, groundColor;", "hemisphereLights");

static const char shadows[] =
  LIGHTS("NUM_DIR_LIGHT_SHADOWS", "DirectionalLightShadow", SHADOW, "directionalLightShadows")
  LIGHTS("NUM_SPOT_LIGHT_SHADOWS", "SpotLightShadow", SHADOW, "spotLightShadows")
  LIGHTS("NUM_POINT_LIGHT_SHADOWS", "PointLightShadow", SHADOW, "pointLightShadows");
// clang-format on

// three.js takes this for the normal in the model's space: see note_chunk_normal.
static const char default_normal[] =
    "vec3 transformedNormal = objectNormal;\n"
    "transformedNormal /= vec3(dot(warpc_instance[0], warpc_instance[0]),\n"
    "  dot(warpc_instance[1], warpc_instance[1]), dot(warpc_instance[2], warpc_instance[2]));\n"
    "transformedNormal = (warpc_instance * vec4(transformedNormal, 0.0)).xyz;\n"
    "#ifdef WARPC\ntransformedNormal = surfaceNormal(transformedNormal);\n#endif\n"
    "transformedNormal = warpc_side * (normalMatrix * transformedNormal);";

static const char mended_default_normal[] =
    "\ntransformedNormal = normalMatrix * surfaceNormal();\n"
    "#ifdef FLIP_SIDED\ntransformedNormal = -transformedNormal;\n#endif\n"
    "#ifdef USE_TANGENT\ntransformedTangent -= transformedNormal *\n"
    "  (dot(transformedNormal, transformedTangent) / dot(transformedNormal, transformedNormal));\n"
    "#endif";

typedef struct {
  const char *name, *text;
  const char *feature; // by which it moves the vertex, or null
  const char *pin;
} Chunk;

static const Chunk chunks[] = {
    {"lights_pars_begin", lights},
    {"shadowmap_pars_vertex", shadows},
    {"begin_vertex", "vec3 transformed = position;"},
    {"beginnormal_vertex", "vec3 objectNormal = normal;"},
    {"defaultnormal_vertex", default_normal},
    {"normal_pars_vertex", "varying vec3 vNormal;"},
    {"normal_vertex", "vNormal = normalize(transformedNormal);"},
    {"project_vertex", "vec4 mvPosition = vec4(transformed, 1.0);\n" PLACE(
                           "mvPosition") "mvPosition = modelViewMatrix * mvPosition;\n"
                                         "gl_Position = projectionMatrix * mvPosition;"},
    {"worldpos_vertex",
     "#if defined(USE_SHADOWMAP) || defined(USE_ENVMAP)\n"
     "vec4 worldPosition = vec4(transformed, 1.0);\n" PLACE(
         "worldPosition") "worldPosition = modelMatrix * worldPosition;\n#endif"},
    {"skinnormal_vertex", "objectNormal = (warpc_skin * vec4(objectNormal, 0.0)).xyz;"},
    {"skinning_vertex", "transformed = (warpc_skin * vec4(transformed, 1.0)).xyz;", "skinning"},
    {"morphnormal_vertex", "", NULL, "defined(USE_MORPHNORMALS)"},
    {"morphtarget_vertex", "", "morph targets", "defined(USE_MORPHTARGETS)"},
    {"displacementmap_vertex", "", "a displacement map", "defined(USE_DISPLACEMENTMAP)"},
    {"instancesDeclaration", "uniform mat4 world;"},
    {"instancesVertex", "mat4 finalWorld = warpc_world;"},
    {"bonesVertex", "", "skinning", "defined(NUM_BONE_INFLUENCERS) && NUM_BONE_INFLUENCERS > 0"},
    {"morphTargetsVertex", "", "morph targets", "defined(MORPHTARGETS)"},
    {"bakedVertexAnimation", "", "a baked animation", "defined(BAKED_VERTEX_ANIMATION_TEXTURE)"}};

static const Chunk *chunk_named(const char *name) {
  for (int i = 0; name && i < COUNT_OF(chunks); i++)
    if (equal(chunks[i].name, name)) return &chunks[i];
  return NULL;
}

const char *text_of_chunk(const char *name) {
  if (equal(name, "common")) return embedded_text("src/library/three_common.warp");
  if (is_listed(inert, name)) return "";
  return chunk_named(name) ? chunk_named(name)->text : NULL;
}

const char *mending_of_chunk(const char *name) {
  const Chunk *chunk = chunk_named(name);
  return chunk && chunk->text == default_normal ? mended_default_normal : NULL;
}

void pin_chunks(Text *text, const Shader *shader) {
  for (int i = 0; i < shader->inclusions.count; i++) {
    const Chunk *chunk = chunk_named(shader->inclusions.items[i].chunk);
    if (chunk && chunk->pin)
      text_printf(text, "#if %s\n#error warpc cannot follow what %s does to the surface\n#endif\n",
                  chunk->pin, chunk->name);
  }
}

void warn_of_chunks(Context *context, const Shader *shader) {
  for (int i = 0; i < shader->inclusions.count; i++) {
    Inclusion inclusion = shader->inclusions.items[i];
    const Chunk *chunk = chunk_named(inclusion.chunk);
    if (chunk && chunk->feature)
      warning(context, inclusion.source->included_at,
              "the warp leaves out what this chunk does for %s", chunk->feature);
  }
}

static bool open_chunk(Preprocessor *preprocessor, const char *name, Location location) {
  Shader *shader = preprocessor->program->shader;
  const char *text = text_of_chunk(name);
  if (!text) return false;
  const char *path = format(preprocessor->context->arena, "<%s>", name);
  open_file(preprocessor, path, (WarpcFile){text, strlen(text), path}, location);
  shader->has_chunks = true;
  LAST(shader->inclusions).chunk = name;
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
