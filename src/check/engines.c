// The names that an engine, or GLSL itself, declares for a whole shader. Each comes into being
// where the shader first uses it.
#include <string.h>

#include "check/checker.h"

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): this order suits the tables
typedef struct {
  const char *names, *type;
  Role role;           // ROLE_PLAIN for what the shader sets
  const char *meaning; // as for --bind; null if it is only itself
  bool is_assignable;
} EngineName;

#define WORLD_NORMAL "normalize(mat3(modelMatrix) * normal)"

// clang-format off
static const EngineName three_names[] = {
  {"position",         "vec3",  ROLE_ATTRIBUTE, "position"},
  {"normal",           "vec3",  ROLE_ATTRIBUTE, "normal"},
  {"uv",               "vec2",  ROLE_ATTRIBUTE, "uv"},
  {"color",            "vec3",  ROLE_ATTRIBUTE, "color"},
  {"uv1 uv2 uv3",      "vec2",  ROLE_ATTRIBUTE},
  {"instanceColor",    "vec3",  ROLE_ATTRIBUTE},
  {"instanceMatrix",   "mat4",  ROLE_ATTRIBUTE},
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

static const EngineName godot_names[] = {
  {"VERTEX",             "vec3",  ROLE_ATTRIBUTE, "position", true},
  {"NORMAL",             "vec3",  ROLE_ATTRIBUTE, "normal", true},
  {"UV",                 "vec2",  ROLE_ATTRIBUTE, "uv", true},
  {"COLOR",              "vec4",  ROLE_ATTRIBUTE, "color", true},
  {"UV2",                "vec2",  ROLE_ATTRIBUTE, NULL, true},
  {"TANGENT BINORMAL",   "vec3",  ROLE_ATTRIBUTE, NULL, true},
  {"INSTANCE_CUSTOM CUSTOM0 CUSTOM1 CUSTOM2 CUSTOM3 BONE_WEIGHTS", "vec4", ROLE_ATTRIBUTE},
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

static const EngineName *find_row(const EngineName *rows, const char *name) {
  for (; rows->names; rows++)
    if (is_listed(rows->names, name)) return rows;
  return NULL;
}

static const EngineName *row_for(Checker *checker, const char *name) {
  const Shader *shader = checker->program->shader;
  if (!shader->is_godot) {
    const EngineName *row = find_row(three_names, name);
    checker->checked->is_for_three |= row != NULL;
    return row ? row : find_row(glsl_names, name);
  }
  // What comes back as itself takes these two in whatever space they are.
  bool is_in_world = shader->godot_space == GODOT_WORLD_SPACE && !checker->options.mends;
  const EngineName *row = is_in_world ? find_row(godot_world_names, name) : NULL;
  return row ? row : find_row(godot_names, name);
}

static const Type *type_of_row(Arena *arena, const EngineName *row) {
  enum { LEAST_PROMISED = 8 };
  if (!ends_with(row->type, "[]")) return type_named(arena, row->type);
  const char *element = arena_string(arena, row->type, strlen(row->type) - 2);
  return type_array(arena, type_named(arena, element), LEAST_PROMISED);
}

Variable *add_engine_variable(Checker *checker, const char *name, Location location,
                              const Type *type, Role role) {
  Variable *variable = new_variable(checker, name, location, type, role);
  variable->key = name;
  variable->is_from_engine = true;
  table_set(&checker->engine_variables, name, variable);
  if (role != ROLE_PLAIN) add_input(checker, variable);
  return variable;
}

Variable *find_engine_variable(Checker *checker, const char *name, Location location) {
  if (!checker->program->shader || checker->names != checker->shader_names) return NULL;
  Variable *variable = table_get(&checker->engine_variables, name);
  if (!variable) variable = declare_bound_name(checker, name, location);
  const EngineName *row = variable ? NULL : row_for(checker, name);
  if (!row) return variable;
  variable =
      add_engine_variable(checker, name, location, type_of_row(checker->arena, row), row->role);
  variable->meaning = row->meaning;
  variable->is_assignable = row->is_assignable;
  return variable;
}

const char *meaning_in_three(const Variable *variable) {
  const EngineName *row = find_row(three_names, variable->name);
  return row && row->role == variable->role ? row->meaning : NULL;
}

bool is_engine_name(const Checker *checker, const char *name) {
  if (checker->program->shader->is_godot) return find_row(godot_names, name) != NULL;
  return find_row(three_names, name) || find_row(glsl_names, name);
}
