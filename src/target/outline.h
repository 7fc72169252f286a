// A template, fitted to one warp: which of its parts remain, what kind of output it is, and which
// routines the driver must build for it.
#pragma once
#include "target/survey.h"
#include "target/targets.h"
#include "write/routine.h"

// See translation.h. The driver adds each function, or finds what the language lacks.
typedef struct {
  const Language *language;
  Text functions;
  int needs; // see frame.h
  const char *lack;
} Translation;

typedef LIST(Translation *) Translations;

// A routine that a template needs. The driver fills in the last three fields.
typedef struct {
  const Language *language;
  RoutineKind kind;
  WarpcNormals normals;
  double step; // 0 to read it from a uniform
  bool is_function;
  const char *prefix;
  const char *local_prefix; // if its locals have another
  const Table *outer;
  bool takes_helpers_apart; // they follow {{declarations}}
  bool keeps_tangent_length;
  bool gives_response; // in place of the position: see derive/response.h
  Translations translations;
  Graph *graph; // from when it is derived until it is written
  Code code;
  Code stand_in; // the same in the language that is validated, if that is another
} Request;

// What the outlines of one compilation share.
typedef struct {
  Context *context;
  const Module *module;
  const Language *language;
  const Target *target;
  const char *name;
  bool imports_runtime, only_draws;
  bool has_screen; // so a pixel's routine can be asked for
  LIST(Request *) requests;
  const char *mesh; // for {{mesh}}
} Job;

enum { FUNCTION_COUNT = 6, SHADER_VARIANTS = 8 };

typedef struct Outline {
  Job *job;
  const char *prefix; // of its functions
  Pieces pieces;
  Survey survey;
  const Language *language; // the job's, perhaps as a guest
  WarpcNormals normals;
  double step;
  bool is_fragment, is_definition;
  Ports ports;
  // Each is null unless a placeholder needs it.
  Request *warp; // or {{pixel}}, which takes its place in a fragment shader
  Request *splice, *functions[FUNCTION_COUNT];
  Code bounds; // in C or JavaScript; the driver fills it in
  Translations translations;
  struct Outline *shaders[SHADER_VARIANTS]; // by shader_variant
  struct Outline *definition;               // which has only functions
} Outline;

// Whether the warp's inputs are the parameters of functions, and not a shader's variables.
static inline bool takes_parameters(const Outline *outline) {
  return outline->survey.has[PLACEHOLDER_FUNCTIONS] || outline->definition;
}

static inline bool works_for_pixels(const Outline *outline) {
  return outline->normals == WARPC_NORMALS_PIXEL;
}

// Adds its requests to the job.
Outline *outline_template(Job *job, Pieces template, WarpcNormals normals, double step);
// Lists the inputs and outputs, and reports those that the template or the language cannot take.
void fit_ports(Outline *outline);
// Which of the kinds of {{vertex_shader}} and {{fragment_shader}} the piece is, or -1.
int shader_variant(const Piece *piece);
