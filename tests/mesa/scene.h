// What an engine would give a shader: matrices, uniforms and vertex attributes.
#pragma once
#include "../support/mesa.h"
#include "mesh.h"

// The values of the uniforms. A warp that wants the last six declares them.
#define TIME 0.75
#define MOUSE 0.25, -0.5
#define RESOLUTION 640, 480
#define PIXEL_DENSITY 2
#define CAMERA_POSITION 1.5, 2, 4
#define AMOUNT 0.625                                      // float amount
#define WIND 0.5, -0.25, 1.25                             // vec3 wind
#define TURN 0.5, 1, 0, -0.75, 0.25, 0.5, 0.125, 0, -1.25 // mat3 turn
#define COUNT 2                                           // int count
#define ENABLED 1                                         // bool enabled
#define SEED 4000000000.0F                                // uint seed

typedef struct {
  Mat3 linear;
  Vec3 shift;
} Placement;

typedef struct {
  Placement model, view;
} Scene;

// The model is sheared and mirrored, to catch a wrong normal matrix.
extern const Scene skewed_scene;
// Nothing moves, so that a vertex on an axis stays exactly there, and a tiny one keeps its digits.
extern const Scene plain_scene;

Placement followed_by(Placement first, Placement second);
Vertex placed(Placement placement, Vertex vertex);
Placement undone(Placement placement);
// The x, y and w of gl_Position for a point in view space.
Vec3 projected(Vec3 point);

// A run with every input, under the names of the `vertex` target, and aTangent and stiffness.
MesaRun scene_run(const Scene *scene, Mesh mesh);
// The first, second and last components.
Vec3 output_at(const MesaOutput *output, int vertex);
