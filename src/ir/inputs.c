#include "ir/inputs.h"

const BuiltinInput builtin_inputs[INPUT_FIRST_DECLARED] = {
    [INPUT_POSITION] = {"position", "vec3", QUALIFIER_ATTRIBUTE, .is_in_frame = true},
    [INPUT_NORMAL] = {"normal", "vec3", QUALIFIER_ATTRIBUTE, .is_in_frame = true},
    [INPUT_UV] = {"uv", "vec2", QUALIFIER_ATTRIBUTE},
    [INPUT_COLOR] = {"color", "vec4", QUALIFIER_ATTRIBUTE},
    [INPUT_TIME] = {"time", "float", QUALIFIER_UNIFORM},
    [INPUT_MILLIS] = {"millis", "float", QUALIFIER_UNIFORM},
    [INPUT_MOUSE] = {"mouse", "vec2", QUALIFIER_UNIFORM},
    [INPUT_RESOLUTION] = {"resolution", "vec2", QUALIFIER_UNIFORM},
    [INPUT_PIXEL_DENSITY] = {"pixelDensity", "float", QUALIFIER_UNIFORM},
    [INPUT_MODEL_MATRIX] = {"modelMatrix", "mat4", QUALIFIER_UNIFORM},
    [INPUT_CAMERA_POSITION] = {"cameraPosition", "vec3", QUALIFIER_UNIFORM},
    [INPUT_VERTEX_ID] = {"gl_VertexID", "int", QUALIFIER_ATTRIBUTE, .is_from_gpu = true},
    [INPUT_INSTANCE_ID] = {"gl_InstanceID", "int", QUALIFIER_ATTRIBUTE, .is_from_gpu = true},
    [INPUT_VIEW_MATRIX] = {"viewMatrix", "mat4", QUALIFIER_UNIFORM, .is_hidden = true},
    [INPUT_PROJECTION_MATRIX] = {"projectionMatrix", "mat4", QUALIFIER_UNIFORM, .is_hidden = true},
    [INPUT_TANGENT] = {"tangent", "vec3", QUALIFIER_ATTRIBUTE, .is_hidden = true,
                       .is_in_frame = true},
    [INPUT_STEP] = {"uDifferenceStep", "float", QUALIFIER_UNIFORM, .is_hidden = true}};
