// Every limit on a model, named once. Counts are of the whole model, as read and as made.
#pragma once

enum {
  LIMIT_MODEL_BYTES = 512 << 20,   // the model's file and all that it names
  LIMIT_WRITTEN_BYTES = 768 << 20, // before base64, which must leave a Text room to grow
  LIMIT_TRIANGLES = 4000000,       // a line or a point counts as one
  LIMIT_VERTICES = 12000000,
  LIMIT_NUMBERS = 160000000, // in all attributes and morph targets
  LIMIT_PRIMITIVES = 250000,
  LIMIT_ATTRIBUTES = 1024,         // of one primitive with its morph targets, which are searched
  LIMIT_MTL_STATEMENTS = 256,      // of one material, which are searched
  LIMIT_JOINT_SETS = 8,            // of four joints each
  LIMIT_CLIPPING_WORK = 300000000, // on concave faces, each of which takes its corners squared
  LIMIT_TEXELS = 8192 * 8192,      // of one image
};
