// Runs a vertex shader on Mesa's software renderer, with no display, and reads its outputs back.
// With USE_GPU=1 in the environment, it runs on a real GPU if EGL finds one.
//
// The #version line picks OpenGL ES or desktop OpenGL. Values of every type are passed as floats.
// The test fails if Mesa is missing, if the shader does not link, or if it reads an input that it
// was not given. An input that the shader does not use is ignored.
#pragma once
#include "testing.h"

typedef struct {
  const char *name;
  int components;
  const float *values; // vertex by vertex
} MesaAttribute;

typedef struct {
  const char *name;
  int count;           // of floats
  const float *values; // matrices column by column, arrays element by element
} MesaUniform;

#define MESA_UNIFORM(name, ...) \
  ((MesaUniform){name, LENGTH_OF(((float[]){__VA_ARGS__})), (float[]){__VA_ARGS__}})

// Filtered linearly unless it holds integers, and clamped at the edges. Its kind is the sampler's.
typedef struct {
  const char *name;
  int width, height;
  const float *texels; // RGBA, row by row from v = 0, then slice by slice
  int depth;           // of a 3D texture or an array; a cube has its six faces
  bool has_bytes;      // and mipmaps, as an image from a file would; only for a 2D texture
} MesaTexture;

typedef struct {
  const char *name; // a varying, or gl_Position
  int components;   // the run fills in this
  float *values;    // and these, vertex by vertex
} MesaOutput;

// Each list ends at its first entry with no name.
typedef struct {
  const char *shader;
  int vertex_count;
  MesaAttribute attributes[17];
  MesaUniform uniforms[49];
  MesaTexture textures[13];
  MesaOutput outputs[17];
  int instance; // the one whose outputs are read
  bool invents; // each uniform and texture that is not given, from its name
} MesaRun;

void mesa_add_attribute(MesaRun *run, MesaAttribute attribute);
// Replaces a uniform of the same name.
void mesa_set_uniform(MesaRun *run, MesaUniform uniform);
void mesa_run(MesaRun *run);

// Draws the vertices, as triangles or as points, into a square picture, and gives its RGBA floats
// row by row from the bottom. There is no depth test, and the run's outputs are not read.
float *mesa_paint(const MesaRun *run, const char *fragment, int side, bool as_points);

// The steps of mesa_run, for a benchmark that draws many times. One run is open at a time.
void mesa_open(MesaRun *run);
void mesa_draw(const MesaRun *run);        // returns when the driver has finished
void mesa_close(MesaRun *run);             // fills in the outputs
int mesa_uniform_offset(const char *name); // in its block, while a run is open
const char *mesa_renderer(void);
