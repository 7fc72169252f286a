// Pictures of a warp on a coarse mesh, and the true surface under each of their pixels.
#pragma once
#include "scene.h"

enum { PICTURE_SIDE = 96, PICTURE_PIXELS = PICTURE_SIDE * PICTURE_SIDE };

// A vertex for each u and v from 0 to 1.
typedef Vertex Shape(double u, double v);
// At y = 0, and 8 wide. Its uv, red and stiffness are linear in x and z.
Shape ground;
// Of radius 1, without its poles.
Shape ball;

typedef struct {
  const char *source, *flags;
  Shape *shape;
  int cells; // each way
  const Scene *scene;
  MesaTexture texture;
  const char *shown; // a vec3 in place of the normal, or null
} Sitting;

typedef struct {
  Sitting sitting;
  const float *normals; // in view space, with an alpha of 1 where the mesh is
  const float *places;  // u and v
  const float *steps;   // dFdx of those, then dFdy
} Picture;

extern const Scene from_above, from_afar, from_below, from_close_by, mirrored_from_above,
    to_the_horizon, around_ball;

Picture take_picture(Sitting sitting);
Vec3 normal_in(const Picture *picture, int pixel);

typedef struct {
  double median, most; // in degrees; all but one pixel in twenty are within the second
} Error;

// Against the exact normals that a vertex shader gives for `truth`: their mean under a Gaussian of
// so many pixels, or with 0 the one at the centre.
Error error_of(const Picture *picture, const char *truth, double blur);
