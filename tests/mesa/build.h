// One way to compile and run a warp.
#pragma once
#include "scene.h"

typedef enum { VERTEX, POSITION_FUNCTION, NORMAL_FUNCTION, TANGENT_FUNCTION, SPLICE } Target;
typedef enum { ES_300, ES_100, ES_310, DESKTOP_330, VULKAN_450, DIALECT_COUNT } Dialect;
typedef enum { EXACT, UNCHANGED, DIFFERENCES } Normals;

#define DIFFERENCE_STEP 0.001

typedef struct {
  Target target;
  Dialect dialect;
  Normals normals;
  bool in_world;
  bool is_for_pixels;      // with the vertex target: each vertex is drawn as a point
  bool knows_space;        // the source says so, and needs no flag
  bool keeps_everything;   // every loop, branch, call and table that can be
  bool precomputes;        // with the vertex target
  double time;             // for the CPU, in place of the scene's, unless it is 0
  const char *flags;       // more for the command line, or null
  const Scene *scene;      // null for skewed_scene
  MesaUniform uniforms[6]; // beside those of the scene
  MesaTexture texture;
  const char *varying; // a vec3 of the warp's own to read back, or null
  bool is_plain_glsl;  // the source is no warp, but a whole shader with the target's outputs
  const char *(*edit)(const char *shader); // changes what Mesa gets, or null
} Build;

// What the shader did with each vertex, in the warp's space.
typedef struct {
  const char *source, *flags, *shader;
  Mesh before;
  Vertex *after;
  MesaOutput varying;
} Warped;

// What follows the input on the command line.
const char *flags_for(const Build *build);
Warped run_warp(const char *source, const Build *build, Mesh mesh);
const char *vector_text(Vec3 a);
