#include "inputs.h"

enum { TEXTURE_WIDTH = 16, TEXTURE_HEIGHT = 8 };

// clang-format off
// No coordinate is round, so that no vertex lies on a kink.
static const float positions[3 * VERTEX_COUNT] = {
    0.31F, -0.72F, 0.56F,   -0.83F, 0.17F, 0.39F,   0.64F, 0.91F, -0.27F,   -0.22F, -0.43F, -0.87F};
static const float normals[3 * VERTEX_COUNT] = {
    0.36F, 0.48F, 0.8F,   0, 1, 0,   -0.8F, 0.36F, 0.48F,   0.48F, -0.8F, -0.36F};
static const float tangents[3 * VERTEX_COUNT] = {
    0.8F, -0.6F, 0,   1, 0, 0,   0, 0.8F, -0.6F,   0.6F, 0, 0.8F};
static const float uvs[2 * VERTEX_COUNT] = {0.23F, 0.71F,   0.58F, 0.34F,   0.81F, 0.62F,   0.42F, 0.19F};
static const float colors[4 * VERTEX_COUNT] = {
    0.9F, 0.2F, 0.4F, 1,   0.1F, 0.7F, 0.3F, 0.5F,   0.6F, 0.5F, 0.8F, 0.7F,   0.3F, 0.9F, 0.1F, 0.2F};
static const float stiffnesses[VERTEX_COUNT] = {0.15F, 0.4F, 0.65F, 0.9F};

// Column by column. The model is sheared and mirrored. The matrices need not agree with each other.
static const float model[] = {
    -0.75F, 0.25F, 0.125F, 0,   0.5F, 0.875F, -0.25F, 0,   0, 0.375F, 0.75F, 0,   0.25F, -0.125F, 0.125F, 1};
static const float view[] = {0.6F, 0, 0.8F, 0,   0, 1, 0, 0,   -0.8F, 0, 0.6F, 0,   -0.5F, 0.25F, -2, 1};
static const float model_view[] = {0, 1, 0, 0,   -1, 0, 0, 0,   0, 0, 1, 0,   0.125F, 0.25F, -0.5F, 1};
static const float normal_matrix[] = {0, 2, 0,   -2, 0, 0,   0, 0, 2};
static const float projection[] = {0.5F, 0, 0, 0,   0, 0.75F, 0, 0,   0, 0, -1, -1,   0, 0, -0.25F, 0};
// clang-format on

static const MesaAttribute attributes[] = {
    {"aPosition", 3, positions}, {"vertexPosition", 3, positions},
    {"aNormal", 3, normals},     {"vertexNormal", 3, normals},
    {"aTexCoord", 2, uvs},       {"vertexTexCoord", 2, uvs},
    {"aVertexColor", 4, colors}, {"vertexColor", 4, colors},
    {"aTangent", 3, tangents},   {"stiffness", 1, stiffnesses},
};

static const MesaUniform uniforms[] = {
    {"uModelMatrix", 16, model},
    {"uViewMatrix", 16, view},
    {"uModelViewMatrix", 16, model_view},
    {"uNormalMatrix", 9, normal_matrix},
    {"uProjectionMatrix", 16, projection},
    {"matModel", 16, model},
    {"matNormal", 16, view},
    {"matView", 16, view},
    {"matProjection", 16, projection},
    {"mvp", 16, model_view},
    {"time", 1, (const float[]){0.75F}},
    {"millis", 1, (const float[]){750}},
    {"mouse", 2, (const float[]){0.25F, -0.5F}},
    {"resolution", 2, (const float[]){640, 480}},
    {"pixelDensity", 1, (const float[]){2}},
    {"cameraPosition", 3, (const float[]){1.5F, 2, 4}},
    {"heightsSize", 2, (const float[]){TEXTURE_WIDTH, TEXTURE_HEIGHT}},
};

// Bilinear, so that a central difference gives the same slope whatever its step.
static MesaTexture ramps(void) {
  float *texels = pool_allocate(sizeof *texels * 4 * TEXTURE_WIDTH * TEXTURE_HEIGHT);
  float *next = texels;
  for (int row = 0; row < TEXTURE_HEIGHT; row++)
    for (int column = 0; column < TEXTURE_WIDTH; column++) {
      float u = (float)column / TEXTURE_WIDTH;
      float v = (float)row / TEXTURE_HEIGHT;
      *next++ = u * v;
      *next++ = 1 - u;
      *next++ = v;
      *next++ = (u + v) / 2;
    }
  return (MesaTexture){"heights", TEXTURE_WIDTH, TEXTURE_HEIGHT, texels};
}

MesaRun usual_inputs(void) {
  MesaRun run = {.vertex_count = VERTEX_COUNT, .textures = {ramps()}};
  for (int i = 0; i < LENGTH_OF(attributes); i++) mesa_add_attribute(&run, attributes[i]);
  for (int i = 0; i < LENGTH_OF(uniforms); i++) mesa_set_uniform(&run, uniforms[i]);
  return run;
}
