// Writes glTF files for the command line, and reads the GLB files that it gives back. It shares no
// code with warpc's own reader and writer.
#pragma once
#include "../support/files.h"
#include "../support/process.h"

enum { BYTE = 5120, UNSIGNED_BYTE, SHORT, UNSIGNED_SHORT, UNSIGNED_INT = 5125, FLOAT };

int size_of_component(int component_type);
// Stores a value as one component, which must be able to hold it.
void store_component(void *to, int component_type, double value);

// Start with all zeros.
typedef struct {
  unsigned char bytes[4096];
  int length, view_count, accessor_count;
  const char *views, *accessors; // as JSON
} Document;

// These give the new item's index. A stride of 0 is left out.
int add_view(Document *document, const void *bytes, int length, int stride);
int add_accessor(Document *document, const char *members);
int add_floats(Document *document, const char *type, const float *values, int count);

// Saves model.gltf in a new folder, and runs a warp on it with `-o out.glb`. `members` are those of
// the document's root, but for its asset and its data. Spaces separate the flags.
Outcome try_warp(const Document *document, const char *members, const char *warp,
                 const char *flags);
// The same, where warpc must have nothing to say. Gives the path of the GLB file.
const char *warped_model(const Document *document, const char *members, const char *warp,
                         const char *flags);

typedef struct {
  int count, width, component_type;
  const double *values; // as stored, with no normalising
} Elements;

// Of a mesh's first primitive: "indices", an attribute, or one of its first morph target's.
Elements elements_in(const char *glb, int mesh, const char *name);
Elements target_elements_in(const char *glb, int mesh, const char *name);
