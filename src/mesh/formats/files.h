// The files and data URIs that a model names.
#pragma once
#include "mesh/model.h"

typedef struct {
  Bytes bytes;
  const char *failure; // why there are none
} Loaded;

Loaded load_path(Model *model, const char *path);
// These never ask the reader for a path outside the model's folder.
Loaded load_beside(Model *model, const char *relative);
Loaded load_uri(Model *model, const char *uri);

bool has_magic(Bytes bytes, const char *magic);
void add_base64(Text *text, Bytes bytes);
// Fails if the output would be too large.
void check_written(const Model *model, int64_t length);
