// Reading and writing models. A failure is an error in the context, which then stops.
//
//     Model *model = read_model(context, "flag.glb", read_file, user);
//     adopt_format(model, format);         // to prepare: slopes must be of uv as it is written
//     refine_model(model, &warp, 0.002, moments);
//     share_normals(model);                // to close hard edges
//     fit_slopes(model, warp.sloped);      // or bake_model
//     Bytes output = write_model(model, format);
#pragma once
#include "mesh/model.h"

typedef enum { FORMAT_UNKNOWN, FORMAT_OBJ, FORMAT_GLTF, FORMAT_GLB } ModelFormat;

// By the extension, in either case.
ModelFormat format_of_path(const char *path);
bool is_foreign_format(const char *path);
// The contents say what the format is.
Model *read_model(Context *context, const char *path, WarpcReader *read_file, void *user);
// Turns v over, if the format counts it from the other edge of an image. Writing does this too.
void adopt_format(Model *model, ModelFormat format);
// One file that holds the buffers and images too. It uses the model up.
Bytes write_model(Model *model, ModelFormat format);
