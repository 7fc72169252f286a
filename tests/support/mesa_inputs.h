// Feeds a linked program the attributes, uniforms and textures of a run.
#pragma once
#include "mesa.h"
#include "mesa_context.h"

// The OpenGL objects of the open run.
typedef struct {
  GLuint program, vertex_array, feedback, block;
  GLuint attributes[16], textures[12];
} MesaObjects;

typedef struct {
  GLenum type;
  int rows, columns;
  bool is_float, is_unsigned;
} MesaShape;

MesaShape mesa_shape(GLenum type);
// Repeatable numbers: small whole ones, or else from -1 to 1.
float *mesa_invent(const char *name, int count, bool are_whole);
void mesa_feed(const MesaRun *run, MesaObjects *objects);
