// MTL, the materials of an OBJ file, on their way to glTF.
#pragma once
#include "mesh/formats/image.h"

// A statement such as `map_Kd -s 2 2 bark.png`.
typedef struct {
  const char *keyword;
  const char *path; // from the model's folder; null if there is no such statement
  float offset[3], scale[3], bump;
  bool is_clamped;
} Map;

typedef struct {
  const char *keyword, *rest;
} Statement;

typedef struct {
  const char *folder; // of its library, from the model's; empty, or with its last slash
  LIST(Statement) statements;
} Mtl;

// mtl_read.c
// Adds the library's materials to the table, by name.
void read_mtl(Model *model, const char *library, Table *materials);
// Spaces part the keywords, whose case does not matter.
bool has_keyword(const Statement *statement, const char *keywords);
// The last such statement, or null.
const Statement *find_statement(const Mtl *mtl, const char *keywords);
// One number stands for all three. Gives false if there is no such statement.
bool read_color(const Mtl *mtl, const char *keyword, float color[3]);
float read_scalar(const Mtl *mtl, const char *keyword, float otherwise);
Map read_map(Model *model, const Mtl *mtl, const char *keywords);

// mtl_images.c
// glTF packs several maps into one image. These give a URI, which is a link if the files serve as
// they are, and null if they cannot be read.
typedef enum { ALPHA_NONE, ALPHA_CUT_OUT, ALPHA_GRADED } Alpha;
const char *plain_image(Model *model, Map map);
const char *color_image(Model *model, Map color, Map opacity, Alpha *alpha);
const char *normal_image(Model *model, Map bump);
const char *metal_rough_image(Model *model, Map metal, Map rough);
