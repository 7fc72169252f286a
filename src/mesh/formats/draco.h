// Draco's decoder, which has no interface for C.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  DRACO_DECODED,
  DRACO_DAMAGED,
  DRACO_NOT_FOR_GLTF, // a cloud of points, or a bitstream other than 2.2
  DRACO_TOO_LARGE
} DracoOutcome;

typedef struct {
  int64_t triangles, vertices, numbers;
} DracoSize;

typedef struct DracoMesh DracoMesh;

typedef struct {
  DracoOutcome outcome;
  DracoSize size;  // as far as it is known
  DracoMesh *mesh; // only when decoded
} DracoResult;

// It stops as soon as the stream tells of more than `most`.
DracoResult draco_decode(const unsigned char *bytes, size_t length, DracoSize most);
// These give false if the mesh has no such data. Values are as they are stored, not normalised.
bool draco_read_indices(const DracoMesh *mesh, int *indices);
bool draco_read_attribute(const DracoMesh *mesh, int id, int width, float *values);
void draco_free(DracoMesh *mesh);

#ifdef __cplusplus
}
#endif
