// Chooses the list of plans: builds each warp by every plan, then takes again and again the plan
// that most lowers the warps' cycles, each as a share of that warp's best.
#include <math.h>
#include <stdio.h>

#include "../support/files.h"
#include "../unit/graphs.h"
#include "derive/plans.h"
#include "optimise/cost.h"

static const Anchoring anchorings[] = {{1, 0}, {1, 1}, {2, 0}, {2, 2}, {3, 1}, {3, 5}};
static const char *const formula_names[FORMULA_COUNT] = {
    [BY_COFACTORS] = "BY_COFACTORS", [BY_COLUMNS_X] = "BY_COLUMNS_X",
    [BY_COLUMNS_Y] = "BY_COLUMNS_Y", [BY_COLUMNS_Z] = "BY_COLUMNS_Z",
    [BY_ROWS_X] = "BY_ROWS_X",       [BY_ROWS_Y] = "BY_ROWS_Y",
    [BY_ROWS_Z] = "BY_ROWS_Z",       [BY_RANK_ONE] = "BY_RANK_ONE",
    [BY_TANGENTS] = "BY_TANGENTS"};

static const char *const option_names[] = {"0",
                                           "PULLS_SHARED",
                                           "GATHERS_BACK",
                                           "GATHERS_BACK | PULLS_SHARED",
                                           "IN_STAGES",
                                           "IN_STAGES | PULLS_SHARED"};

enum {
  OPTIONS = LENGTH_OF(option_names),
  CANDIDATES = FORMULA_COUNT * LENGTH_OF(anchorings) * OPTIONS
};

typedef struct {
  double costs[CANDIDATES]; // as shares of the least
  double so_far;            // with the plans that are already chosen
} Subject;

static Plan candidate(int index) {
  return (Plan){index % FORMULA_COUNT, anchorings[index / FORMULA_COUNT / OPTIONS],
                index / FORMULA_COUNT % OPTIONS};
}

static void measure(const char *path, Subject *subject) {
  Built *built = build_graph(load_text(path), ROUTINE_POSITION);
  const Graph *values = built->module->graph;
  double least = INFINITY;
  for (int i = 0; i < CANDIDATES; i++) {
    Plan plan = candidate(i);
    // Stages choose their own formulas.
    bool is_repeat = (plan.options & IN_STAGES) && plan.formula != BY_RANK_ONE;
    Graph *graph = is_repeat ? NULL : derive_by_plan(values, plan, ROUTINE_NORMAL);
    subject->costs[i] = graph ? count_cycles(graph) + 1 : INFINITY;
    least = fmin(least, subject->costs[i]);
    if (graph) graph_destroy(graph);
  }
  for (int i = 0; i < CANDIDATES; i++) subject->costs[i] /= least;
  subject->so_far = 10;
  free_built(built);
}

static double gain_of(int plan, const Subject *subjects, int count) {
  double gain = 0;
  for (int i = 0; i < count; i++) gain += fmax(subjects[i].so_far - subjects[i].costs[plan], 0);
  return gain;
}

// The first goes by the axes and the second by tangents. Gives -1 when no plan gains anything.
static int best_plan(int place, const Subject *subjects, int count) {
  int best = -1;
  double most = place < 2 ? -1 : 0;
  for (int i = 0; i < CANDIDATES; i++) {
    if (place < 2 && (candidate(i).formula == BY_TANGENTS) != place) continue;
    if (place < 2 && (candidate(i).options & (GATHERS_BACK | IN_STAGES))) continue;
    double gain = gain_of(i, subjects, count);
    if (gain <= most) continue;
    most = gain;
    best = i;
  }
  return best;
}

int main(int argc, char **argv) {
  int count = argc - 1;
  Subject *subjects = pool_allocate(argc * sizeof *subjects);
  for (int i = 0; i < count; i++) measure(argv[i + 1], &subjects[i]);
  for (int place = 0, best; (best = best_plan(place, subjects, count)) >= 0; place++) {
    Plan plan = candidate(best);
    printf("  {%s, {%d, %d}, %s},\n", formula_names[plan.formula], plan.anchoring.most_scaled_terms,
           plan.anchoring.most_shared_terms, option_names[plan.options]);
    for (int i = 0; i < count; i++)
      subjects[i].so_far = fmin(subjects[i].so_far, subjects[i].costs[best]);
  }
  return 0;
}
