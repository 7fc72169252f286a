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
  {NULL}};

static const EngineName glsl_names[] = {
  {"gl_Position gl_FrontColor gl_BackColor gl_ClipVertex", "vec4", ROLE_PLAIN},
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

enum { PLAIN_GLSL, THREE, CUSTOM_MATERIAL, GODOT };

#define GLSL .entry = "main", .clip_position = "gl_Position"

static const Engine engines[] = {
    [PLAIN_GLSL] = {"GLSL", GLSL, .names = {glsl_names}, .position = "gl_Vertex",
                    .normal = "gl_Normal", .may_be = &engines[THREE]},
    [THREE] = {"three.js", GLSL, .names = {three_names, glsl_names}, .position = "position",
               .normal = "normal", .has_model_matrix = true},
    [CUSTOM_MATERIAL] =
        {"three-custom-shader-material", GLSL, .names = {three_names, glsl_names},
         .position = "position", .normal = "normal", .has_model_matrix = true,
         .outputs =
             {.position = "csm_Position",
              .normal = "csm_Normal",
              .clip_position = "csm_PositionRaw",
              .projections = {"projectionMatrix * (modelViewMatrix * vec4(csm_Position, 1.0))"},
              .declarations = "vec3 csm_Position, csm_Normal;\nfloat csm_PointSize;\n"}},
    [GODOT] = {
        "Godot",
        .entry = "vertex",
        .clip_position = "POSITION",
        .names = {godot_names},
        .world_names = godot_world_names,
        .position = "VERTEX",
        .normal = "NORMAL",
        .has_model_matrix = true,
        .outputs = {.position = "VERTEX",
                    .normal = "NORMAL",
                    .clip_position = "POSITION",
                    .projections = {[IN_MODEL] = "PROJECTION_MATRIX * (MODELVIEW_MATRIX * "
                                                 "vec4(VERTEX, 1.0))",
                                    [IN_WORLD] = "PROJECTION_MATRIX * (VIEW_MATRIX * vec4(VERTEX, "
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
        .free_attribute_count = 4}};

const Engine *const plain_glsl = &engines[PLAIN_GLSL];
const Engine *const three_js = &engines[THREE];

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
