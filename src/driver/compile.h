// The driver, for warpc.c and for tests that look at a graph.
#pragma once
#include "derive/normal.h"
#include "ir/module.h"
#include "shader/mend/mend.h"
#include "target/outline.h"

typedef enum {
  PHASE_PARSE,
  PHASE_CHECK,
  PHASE_LOWER,
  PHASE_OPTIMISE,
  PHASE_DERIVE,
  PHASE_EMIT,
  PHASE_VALIDATE,
  PHASE_COUNT
} Phase;

// Which stages of a GPU's pipeline the output is for.
typedef enum {
  NO_STAGES, // a model, or code for the CPU
  VERTEX_STAGE,
  OPEN_VERTEX_STAGE, // which can pass the warp's inputs on to someone else's fragment shader
  FRAGMENT_STAGE,
  BOTH_STAGES,
  ANY_STAGE // functions, or an engine's module
} Stages;

typedef struct {
  Context context;
  const WarpcOptions *options;
  WarpcResult result;
  WarpcTiming timings[PHASE_COUNT];
  bool precomputes; // by the options, or because the template does
  bool fits_slopes; // the output has the mesh, so --slopes mesh is the default
  bool has_bounds;  // then `written` is the warp's graph from before the optimiser
  const Graph *written;
  Stages stages;
  bool may_choose_pixels; // where a slope would otherwise be missing
  double clock;           // when the phase in hand began
} Compilation;

// What --dump can show, in order. Null after the last.
extern const char *const stage_names[];

// The options must be sound. A stage that cannot go on jumps to `context.stop`.
void compilation_init(Compilation *compilation, const WarpcOptions *options);
void compile(Compilation *compilation, WarpcText warp);

// The first half of that: the stages that run once, whatever the template needs.
Program *parse_program(Compilation *compilation, const Source *source);
Module *build_module(Compilation *compilation, Program *program);

// Between the driver's files.
bool needs_bounds(Pieces template, const Language *language);
void add_bounds(Compilation *compilation, Outline *outline);
void compile_shader(Compilation *compilation, Program *program);
Mending mend(Compilation *compilation, Program *program);
// Gives the mending its versions, and its numbers to pin.
void follow_engine_macros(Compilation *compilation, Mending *mending);
Includes includes_for(const WarpcOptions *options);
void compile_mesh(Compilation *compilation, const Module *module, bool bakes);
// What --mesh and --texture give, as the JSON of {{mesh}}.
const char *embed_mesh(Compilation *compilation, const Module *module, bool has_placeholder);
Module *lower_program(Compilation *compilation, Program *program);
// Takes the warp's own derivatives, and optimises the values.
void settle_values(Compilation *compilation, Module *module);
// Charges the time since the last call to the phase.
void finish_phase(Compilation *compilation, Phase phase);
int depth_for(const WarpcOptions *options);

// normals.c, in the order of their calls.
Stages stages_of(const WarpcOptions *options, const Target *target, Pieces template);
void plan_normals(Compilation *compilation, const Program *program, Module *module);
// Once the warp's own derivatives are taken.
void check_slopes(const Compilation *compilation, Module *module);
// Gives whether a pixel's routine can be made.
bool prepare_pixels(Compilation *compilation, Module *module);
WarpcNormals normals_of(const Compilation *compilation, const Module *module);
