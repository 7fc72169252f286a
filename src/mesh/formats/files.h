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

// A link of the model's, as the output must have it. One that is not relative stays as it is.
const char *path_from_output(const Model *model, const char *path);
const char *uri_from_output(const Model *model, const char *uri);
const char *uri_of_path(Arena *arena, const char *path);
bool is_beside(const Model *model, const char *relative); // there, and can be read
bool is_in_folder(const Model *model, const char *relative);
bool is_relative(const char *path);

bool has_magic(Bytes bytes, const char *magic);
void add_base64(Text *text, Bytes bytes);
// Fails if the output would be too large.
void check_written(const Model *model, int64_t length);
