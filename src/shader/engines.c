#include "shader/engines.h"

#include "shader/reading.h"

// Godot 4 does not normalise this, and takes the cheaper matrix where the scales are within 0.1%.
#define SCALES "length(modelMatrix[0].xyz), length(modelMatrix[1].xyz)"
#define THIRD_SCALE "length(modelMatrix[2].xyz)"
#define IS_UNEVEN \
  "min(min(" SCALES "), " THIRD_SCALE ") < 0.999 * max(max(" SCALES "), " THIRD_SCALE ")"
#define WORLD_NORMAL "(" IS_UNEVEN " ? " WORLD_NORMAL_MATRIX " : mat3(modelMatrix)) * normal"

// clang-format off
static const EngineName three_names[] = {
  {"position",         "vec3",  ROLE_ATTRIBUTE, "position"},
  {"normal",           "vec3",  ROLE_ATTRIBUTE, "normal"},
  {"uv",               "vec2",  ROLE_ATTRIBUTE, "uv"},
  {"color",            "vec3",  ROLE_ATTRIBUTE, "color"},
  {"uv1 uv2 uv3",      "vec2",  ROLE_ATTRIBUTE},
  {"instanceColor",    "vec3",  ROLE_ATTRIBUTE, .is_of_instance = true},
  {"instanceMatrix",   "mat4",  ROLE_ATTRIBUTE, .is_of_instance = true},
  {"tangent skinIndex skinWeight", "vec4", ROLE_ATTRIBUTE},
  {"modelMatrix",      "mat4",  ROLE_UNIFORM, "modelMatrix"},
  {"viewMatrix",       "mat4",  ROLE_UNIFORM, "viewMatrix"},
  {"projectionMatrix", "mat4",  ROLE_UNIFORM, "projectionMatrix"},
  {"modelViewMatrix",  "mat4",  ROLE_UNIFORM, MODEL_VIEW},
  {"normalMatrix",     "mat3",  ROLE_UNIFORM, VIEW_NORMAL_MATRIX},
  {"cameraPosition",   "vec3",  ROLE_UNIFORM, "cameraPosition"},
  {"isOrthographic",   "bool",  ROLE_UNIFORM, "projectionMatrix[2][3] == 0.0"},
  {"csm_Position csm_Normal", "vec3", ROLE_PLAIN},
  {"csm_PositionRaw",  "vec4",  ROLE_PLAIN},
  {"csm_PointSize",    "float", ROLE_PLAIN},
  {"directionalShadowMatrix pointShadowMatrix spotLightMatrix", "mat4[]", ROLE_UNIFORM},
  {"vDirectionalShadowCoord vPointShadowCoord vSpotLightCoord", "vec4[]", ROLE_PLAIN},
  {NULL}};

// What three.js's own shader has where a patch goes into it.
static const EngineName patch_names[] = {
  {"transformed",  "vec3",  ROLE_ATTRIBUTE, "position", true},
  {"objectNormal", "vec3",  ROLE_ATTRIBUTE, "normal", true},
  {"vUv",          "vec2",  ROLE_ATTRIBUTE, "uv", true},
  {"time",         "float", ROLE_UNIFORM, "time"},
  {"vNormal transformedNormal", "vec3", ROLE_PLAIN},
  {NULL}};

// For the texts of chunks.c. In a warp they do nothing, since its target does that work.
static const EngineName chunk_names[] = {
  {"warpc_instance", "mat4", ROLE_UNIFORM, "mat4(1.0)", .supply =
   "mat4 warpc_instance = mat4(1.0);\n"
   "#ifdef USE_BATCHING\nwarpc_instance = getBatchingMatrix(getIndirectIndex(gl_DrawID));\n#endif\n"
   "#ifdef USE_INSTANCING\nwarpc_instance = instanceMatrix * warpc_instance;\n#endif\n"},
  {"warpc_skin", "mat4", ROLE_UNIFORM, "mat4(1)", .supply =
   "mat4 warpc_skin = mat4(1.0);\n#ifdef USE_SKINNING\nwarpc_skin = bindMatrixInverse * (\n"
   "  skinWeight.x * getBoneMatrix(skinIndex.x) + skinWeight.y * getBoneMatrix(skinIndex.y) +\n"
   "  skinWeight.z * getBoneMatrix(skinIndex.z) + skinWeight.w * getBoneMatrix(skinIndex.w)) * bindMatrix;\n"
   "#endif\n"},
  {"warpc_side", "float", ROLE_UNIFORM, "1.0", .supply =
   "float warpc_side = 1.0;\n#ifdef FLIP_SIDED\nwarpc_side = -1.0;\n#endif\n"},
  {"warpc_world", "mat4", ROLE_UNIFORM, "mat4(modelMatrix)", .supply =
   "#if defined(INSTANCES) && defined(THIN_INSTANCES)\n"
   "mat4 warpc_world = world * mat4(world0, world1, world2, world3);\n"
   "#elif defined(INSTANCES)\nmat4 warpc_world = mat4(world0, world1, world2, world3);\n"
   "#else\nmat4 warpc_world = world;\n#endif\n"},
  {NULL}};

static const EngineName glsl_names[] = {
  {"gl_Position gl_FrontColor gl_BackColor gl_ClipVertex", "vec4", ROLE_PLAIN},
  {"gl_FrontSecondaryColor gl_BackSecondaryColor", "vec4", ROLE_PLAIN},
  {"gl_Layer gl_ViewportIndex", "int", ROLE_PLAIN},
  {"gl_PointSize gl_FogFragCoord", "float", ROLE_PLAIN},
  {"gl_ClipDistance gl_CullDistance", "float[]", ROLE_PLAIN},
  {"gl_TexCoord",        "vec4[]", ROLE_PLAIN},
  {"gl_VertexIndex",     "int",  ROLE_ATTRIBUTE, "gl_VertexID"},
  {"gl_InstanceIndex",   "int",  ROLE_ATTRIBUTE, "gl_InstanceID"},
  {"gl_Vertex",          "vec4", ROLE_ATTRIBUTE, "position"},
  {"gl_Normal",          "vec3", ROLE_ATTRIBUTE, "normal"},
  {"gl_MultiTexCoord0",  "vec4", ROLE_ATTRIBUTE, "uv"},
  {"gl_Color",           "vec4", ROLE_ATTRIBUTE, "color"},
  {"gl_ModelViewMatrix", "mat4", ROLE_UNIFORM, MODEL_VIEW},
  {"gl_ProjectionMatrix", "mat4", ROLE_UNIFORM, "projectionMatrix"},
  {"gl_ModelViewProjectionMatrix", "mat4", ROLE_UNIFORM, "projectionMatrix * " MODEL_VIEW},
  {"gl_NormalMatrix",    "mat3", ROLE_UNIFORM, VIEW_NORMAL_MATRIX},
  {"gl_ModelViewMatrixInverse", "mat4", ROLE_UNIFORM, "inverse(" MODEL_VIEW ")"},
  {"gl_ProjectionMatrixInverse", "mat4", ROLE_UNIFORM, "inverse(projectionMatrix)"},
  {"gl_ModelViewProjectionMatrixInverse", "mat4", ROLE_UNIFORM, "inverse(projectionMatrix * " MODEL_VIEW ")"},
  {"gl_ModelViewMatrixTranspose", "mat4", ROLE_UNIFORM, "transpose(" MODEL_VIEW ")"},
  {"gl_ProjectionMatrixTranspose", "mat4", ROLE_UNIFORM, "transpose(projectionMatrix)"},
  {"gl_ModelViewProjectionMatrixTranspose", "mat4", ROLE_UNIFORM, "transpose(projectionMatrix * " MODEL_VIEW ")"},
  {"gl_ModelViewMatrixInverseTranspose", "mat4", ROLE_UNIFORM, "transpose(inverse(" MODEL_VIEW "))"},
  {"gl_MultiTexCoord1 gl_MultiTexCoord2 gl_MultiTexCoord3 gl_MultiTexCoord4 gl_MultiTexCoord5 "
   "gl_MultiTexCoord6 gl_MultiTexCoord7 gl_SecondaryColor", "vec4", ROLE_ATTRIBUTE},
  {"gl_FogCoord",        "float", ROLE_ATTRIBUTE},
  {"gl_DrawID gl_BaseVertex gl_BaseInstance gl_ViewIndex", "int", ROLE_UNIFORM},
  {"gl_NormalScale",     "float", ROLE_UNIFORM},
  {"gl_TextureMatrix gl_TextureMatrixInverse gl_TextureMatrixTranspose "
   "gl_TextureMatrixInverseTranspose", "mat4[]", ROLE_UNIFORM},
  {"gl_ClipPlane gl_TextureEnvColor gl_EyePlaneS gl_EyePlaneT gl_EyePlaneR gl_EyePlaneQ "
   "gl_ObjectPlaneS gl_ObjectPlaneT gl_ObjectPlaneR gl_ObjectPlaneQ", "vec4[]", ROLE_UNIFORM},
  {NULL}};

// These come before the next where the shader has `render_mode world_vertex_coords`.
static const EngineName godot_world_names[] = {
  {"VERTEX", "vec3", ROLE_ATTRIBUTE, "(modelMatrix * vec4(position, 1.0)).xyz", true},
  {"NORMAL", "vec3", ROLE_ATTRIBUTE, WORLD_NORMAL, true},
  {NULL}};

static const EngineName godot3_world_names[] = {
  {"NORMAL", "vec3", ROLE_ATTRIBUTE, "normalize(mat3(modelMatrix) * normal)", true},
  {NULL}};

static const EngineName godot_names[] = {
  {"VERTEX",             "vec3",  ROLE_ATTRIBUTE, "position", true},
  {"NORMAL",             "vec3",  ROLE_ATTRIBUTE, "normal", true},
  {"UV",                 "vec2",  ROLE_ATTRIBUTE, "uv", true},
  {"COLOR",              "vec4",  ROLE_ATTRIBUTE, "color", true},
  {"UV2",                "vec2",  ROLE_ATTRIBUTE, NULL, true},
  {"TANGENT BINORMAL",   "vec3",  ROLE_ATTRIBUTE, NULL, true},
  {"INSTANCE_CUSTOM",    "vec4",  ROLE_ATTRIBUTE, .is_of_instance = true},
  {"CUSTOM0 CUSTOM1 CUSTOM2 CUSTOM3 BONE_WEIGHTS", "vec4", ROLE_ATTRIBUTE},
  {"VERTEX_ID",          "int",   ROLE_ATTRIBUTE, "gl_VertexID"},
  {"INSTANCE_ID",        "int",   ROLE_ATTRIBUTE, "gl_InstanceID"},
  {"TIME",               "float", ROLE_UNIFORM, "time"},
  {"VIEWPORT_SIZE",      "vec2",  ROLE_UNIFORM, "resolution"},
  {"MODEL_MATRIX WORLD_MATRIX",     "mat4", ROLE_UNIFORM, "modelMatrix", true},
  {"VIEW_MATRIX INV_CAMERA_MATRIX", "mat4", ROLE_UNIFORM, "viewMatrix"},
  {"INV_VIEW_MATRIX CAMERA_MATRIX MAIN_CAM_INV_VIEW_MATRIX", "mat4", ROLE_UNIFORM, "inverse(viewMatrix)"},
  {"MODELVIEW_MATRIX",        "mat4", ROLE_UNIFORM, MODEL_VIEW, true},
  {"PROJECTION_MATRIX",       "mat4", ROLE_UNIFORM, "projectionMatrix", true},
  {"INV_PROJECTION_MATRIX",   "mat4", ROLE_UNIFORM, "inverse(projectionMatrix)"},
  {"MODEL_NORMAL_MATRIX",     "mat3", ROLE_UNIFORM, WORLD_NORMAL_MATRIX},
  {"MODELVIEW_NORMAL_MATRIX", "mat3", ROLE_UNIFORM, VIEW_NORMAL_MATRIX, true},
  {"NODE_POSITION_WORLD",     "vec3", ROLE_UNIFORM, "modelMatrix[3]"},
  {"NODE_POSITION_VIEW",      "vec3", ROLE_UNIFORM, "viewMatrix * modelMatrix[3]"},
  {"CAMERA_POSITION_WORLD",   "vec3", ROLE_UNIFORM, "cameraPosition"},
  {"CAMERA_DIRECTION_WORLD",  "vec3", ROLE_UNIFORM, "inverse(viewMatrix)[2]"},
  {"OUTPUT_IS_SRGB",          "bool", ROLE_UNIFORM},
  {"CAMERA_VISIBLE_LAYERS",   "uint", ROLE_UNIFORM},
  {"VIEW_INDEX",              "int",  ROLE_UNIFORM},
  {"EYE_OFFSET",              "vec3", ROLE_UNIFORM},
  {"E",                       "float", ROLE_UNIFORM, "exp(1.0)"},
  {"POSITION",                "vec4", ROLE_PLAIN},
  {"POINT_SIZE ROUGHNESS",    "float", ROLE_PLAIN},
  {NULL}};
// clang-format on

enum { PLAIN_GLSL, THREE, CUSTOM_MATERIAL, GODOT, THREE_PATCH };

#define GLSL .entry = "main", .clip_position = "gl_Position"

static const Engine engines[] = {
    [PLAIN_GLSL] = {"GLSL", GLSL, .names = {glsl_names, chunk_names}, .position = "gl_Vertex",
                    .normal = "gl_Normal", .may_be = &engines[THREE]},
    [THREE] = {"three.js", GLSL, .names = {three_names, glsl_names, chunk_names},
               .position = "position", .normal = "normal", .has_model_matrix = true,
               .has_counts = true},
    [CUSTOM_MATERIAL] =
        {"three-custom-shader-material", GLSL, .names = {three_names, glsl_names, chunk_names},
         .position = "position", .normal = "normal", .has_model_matrix = true, .has_counts = true,
         .outputs =
             {.position = "csm_Position",
              .normal = "csm_Normal",
              .clip_position = "csm_PositionRaw",
              .projections = {"projectionMatrix * (modelViewMatrix * vec4(csm_Position, 1.0))"}}},
    [GODOT] = {"Godot",
               .entry = "vertex",
               .clip_position = "POSITION",
               .names = {godot_names},
               .world_names = godot_world_names,
               .position = "VERTEX",
               .normal = "NORMAL",
               .model_matrix = "MODEL_MATRIX",
               .has_model_matrix = true,
               .outputs = {.position = "VERTEX",
                           .normal = "NORMAL",
                           .tangent = "TANGENT",
                           .bitangent = "BINORMAL",
                           .clip_position = "POSITION",
                           .projections = {[IN_MODEL] = "PROJECTION_MATRIX * (MODELVIEW_MATRIX * "
                                                        "vec4(VERTEX, 1.0))",
                                           [IN_WORLD] =
                                               "PROJECTION_MATRIX * (VIEW_MATRIX * vec4(VERTEX, "
                                               "1.0))",
                                           [IN_VIEW] = "PROJECTION_MATRIX * vec4(VERTEX, 1.0)"}},
               .first_word = "shader_type",
               .skip_own_words = skip_godot_words,
               .target = "godot",
               .language = "godot",
               .old_language = "godot3",
               .old_world_names = godot3_world_names,
               .old_words = "WORLD_MATRIX CAMERA_MATRIX INV_CAMERA_MATRIX hint_color hint_albedo "
                            "hint_black_albedo hint_white hint_black hint_aniso",
               .has_own_language = true,
               .has_local_inputs = true,
               .free_attribute = "CUSTOM",
               .free_attribute_count = 4},
    [THREE_PATCH] = {
        "three.js", .clip_position = "gl_Position",
        .names = {patch_names, three_names, glsl_names, chunk_names}, .position = "position",
        .normal = "normal", .has_model_matrix = true, .has_counts = true,
        .patch_end =
            "gl_Position = projectionMatrix * (modelViewMatrix * vec4(transformed, 1.0));"}};

const Engine *const plain_glsl = &engines[PLAIN_GLSL];
const Engine *const three_js = &engines[THREE];
const Engine *const three_js_patch = &engines[THREE_PATCH];

static const char *const counts[] = {"NUM_DIR_LIGHTS",
                                     "NUM_SUN_LIGHTS",
                                     "NUM_POINT_LIGHTS",
                                     "NUM_SPOT_LIGHTS",
                                     "NUM_HEMI_LIGHTS",
                                     "NUM_RECT_AREA_LIGHTS",
                                     "NUM_DIR_LIGHT_SHADOWS",
                                     "NUM_SUN_LIGHT_SHADOWS",
                                     "NUM_POINT_LIGHT_SHADOWS",
                                     "NUM_SPOT_LIGHT_SHADOWS",
                                     "NUM_SPOT_LIGHT_SHADOWS_WITH_MAPS",
                                     "NUM_SPOT_LIGHT_COORDS",
                                     "NUM_SPOT_LIGHT_MAPS",
                                     "NUM_LIGHT_PROBE_GRIDS",
                                     "NUM_CLIPPING_PLANES",
                                     "UNION_CLIPPING_PLANES"};

const char *engine_count(int index) { return index < COUNT_OF(counts) ? counts[index] : NULL; }

bool is_engine_count(const char *name) {
  for (int i = 0; i < COUNT_OF(counts); i++)
    if (equal(counts[i], name)) return true;
  return false;
}

const Engine *engine_at(int index) { return index < COUNT_OF(engines) ? &engines[index] : NULL; }

const Engine *engine_announced_by(const char *word) {
  for (int i = 0; i < COUNT_OF(engines); i++)
    if (engines[i].first_word && equal(engines[i].first_word, word)) return &engines[i];
  return NULL;
}

const EngineName *find_in_names(const EngineName *rows, const char *name) {
  for (; rows && rows->names; rows++)
    if (is_listed(rows->names, name)) return rows;
  return NULL;
}

const EngineName *find_engine_name(const Engine *engine, const char *name) {
  for (int i = 0; i < COUNT_OF(engine->names); i++) {
    const EngineName *row = find_in_names(engine->names[i], name);
    if (row) return row;
  }
  return NULL;
}
