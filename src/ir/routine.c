#include "ir/routine.h"

#include "ir/rebuild.h"

Graph *select_results(const Graph *graph, RoutineKind kind) {
  Graph *selected = copy_graph(graph);
  int dropped = kind == ROUTINE_JACOBIAN ? RESULT_POSITION : RESULT_OFFSET;
  for (int i = 0; i < 3; i++) selected->results.items[dropped + i] = 0;
  return selected;
}
