// Adds the routine that bounds the warp to the outputs that run on the CPU.
#include "bounds/bounds.h"

#include "driver/compile.h"
#include "ir/dump.h"
#include "write/legalise.h"

bool needs_bounds(Pieces template, const Language *language) {
  if (find_piece(template, PLACEHOLDER_DEFINITION)) return true;
  return language->syntax->is_flat && find_piece(template, PLACEHOLDER_FUNCTIONS);
}

static Code write_bounds(const Module *bounds, const Outline *outline, const Language *language,
                         int depth) {
  Graph *rewritten = legalise(bounds->graph, language);
  WriteOptions how = {language, depth, .name = outline->prefix, .is_function = true};
  if (outline->is_definition) how.local_prefix = "w";
  return write_routine(bounds, rewritten ? rewritten : bounds->graph, ROUTINE_BOUNDS, how);
}

void add_bounds(Compilation *compilation, Outline *outline) {
  const Job *job = outline->job;
  const Module *bounds = bound_warp(job->module, compilation->written);
  trace_graph(bounds->graph, "bounds");
  finish_phase(compilation, PHASE_DERIVE);
  int depth = depth_for(compilation->options);
  if (job->language->syntax->is_flat)
    outline->bounds = write_bounds(bounds, outline, job->language, depth);
  Outline *definition = outline->definition;
  if (definition)
    definition->bounds = write_bounds(bounds, definition, embedded_javascript(), depth);
  finish_phase(compilation, PHASE_EMIT);
}
