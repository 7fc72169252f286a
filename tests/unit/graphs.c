#include "graphs.h"

#include <string.h>

#include "../support/testing.h"
#include "compiled.h"

double value_at(Graph *graph, NodeId id, Vertex vertex) {
  Arena *arena = arena_create(NULL);
  PUSH(graph->arena, graph->results, id);
  Evaluator *evaluator = evaluator_create(graph, arena, PRECISION_DOUBLE);
  graph->results.count--;
  evaluator_bind(evaluator, INPUT_POSITION, vertex.position);
  evaluator_bind(evaluator, INPUT_NORMAL, vertex.normal);
  evaluator_run(evaluator);
  double value = evaluator_value(evaluator, id);
  arena_destroy(arena);
  return value;
}

Built *build_graph(const char *warp, RoutineKind kind) {
  WarpcOptions options = test_options();
  options.slopes = WARPC_SLOPES_NONE;
  return build_graph_with(options, warp, kind);
}

Built *build_graph_with(WarpcOptions options, const char *warp, RoutineKind kind) {
  Built *built = pool_allocate(sizeof *built);
  built->options = options;
  compilation_init(&built->compilation, &built->options);
  Context *context = &built->compilation.context;
  if (setjmp(context->stop)) fail_test("%s\n%s", warp, LAST(context->diagnostics)->message);
  const Source *source = sources_add(&context->sources, "test.warp", warp, strlen(warp));
  built->module = build_module(&built->compilation, parse_program(&built->compilation, source));
  built->graph = derive_routine(built->module->graph, (DeriveOptions){kind});
  return built;
}

void free_built(Built *built) { arena_destroy(built->compilation.context.arena); }

double roll(uint64_t *seed) {
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return (double)(*seed >> 11) * 0x1p-52 - 1;
}
