// Between the files that work out, from the lowered shader, what warpc's code must compute.
#pragma once
#include "shader/lowering.h"

// An output, or one member or element of it.
typedef struct {
  const Variable *variable;
  const char *path;
  const Type *type;
  const NodeId *parts;
} ShaderOutput;

typedef LIST(ShaderOutput) ShaderOutputs;

// The surface that is differentiated.
typedef struct {
  NodeId point[3];
  Placement placement; // which the point has had already
  bool *is_placing;    // by input: a matrix that places the model or the camera, and is no move
  const Site *site;    // whose argument it is; null for the surface that is drawn
} MendedSurface;

// surface.c
// Gives false after an error.
bool find_drawn_surface(Lowerer *lowerer, MendedSurface *surface);

// Takes off gl_Position the matrices that multiply the whole of it, until it comes to values that
// are needed anyway. Gives the text that applies them to what is left, with $0 for that.
const char *take_off_matrices(Lowerer *lowerer, NodeId vector[4], const uint8_t *is_needed,
                              int node_count);

// turning.c
enum { TRIAL_NORMALS = 6 };

// A node's value for each of those: the axes and their opposites.
typedef struct {
  float at[TRIAL_NORMALS];
} Response;

// From those of its operands; unless it is a component of the normal, and then `axis` is not -1.
void find_response(const Lowerer *lowerer, Response *responses, NodeId id, int axis);
// Whether the vector is the normal turned, or stretched unevenly.
bool is_turned(const Response *responses, const NodeId parts[3]);

// carrying.c
enum {
  CARRIES = 1 << 0,       // the mesh's normal or tangent, and is to have the exact one instead
  IS_OWN = 1 << 1,        // made from the mesh's normal and the move, by the shader itself
  IS_EXACT = 1 << 2,      // rests on an exact normal by the shader's own call
  IS_MOVED = 1 << 3,      // rests on some of the work that moves the vertex
  IS_PER_VERTEX = 1 << 4, // rests on an attribute
  FEEDS_MOVE = 1 << 7
};

typedef struct {
  const Variable *tangent, *bitangent; // null unless they are mended
  NodeId *stand_ins;   // by node: the input, of an exact normal, that takes its place; or 0
  uint8_t *marks;      // by node
  Response *responses; // the same
} Carrying;

Carrying mark_carrying(Lowerer *lowerer, const MendedSurface *surface);
int marks_of_parts(const Carrying *carrying, const NodeId *parts, const Type *type);

// missing.c
// Gives whether it has reported that the shader has no normal that warpc can mend in place.
bool report_missing_normal(Lowerer *lowerer, const MendedSurface *surface, const Carrying *carrying,
                           ShaderOutputs outputs);
// The same, for a shader whose attributes warpc cannot tell.
bool report_unknown_frame(Lowerer *lowerer);

// stages.c
// `late` are the results of the second stage. Adds to the first stage those that it reads.
Graph *split_off_second_stage(Lowerer *lowerer, Module *module, const MendedSurface *surface,
                              const Carrying *carrying, NodeList late);
// Makes Godot's NORMAL, in the world, a function of the unit normal.
Graph *with_scaled_normal(Lowerer *lowerer, Module *module);

// lengths.c
bool is_normalised(const Graph *graph, const NodeId *parts, int count);
void normalise_once(Shader *shader);
