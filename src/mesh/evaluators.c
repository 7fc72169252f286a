#include "mesh/evaluators.h"

#include <math.h>
#include <stdatomic.h>

#include "support/clock.h"

static const double SECONDS_WORTH_A_THREAD = 2e-4;

typedef struct {
  Evaluators *evaluators;
  const Run *run;
  atomic_int next; // vertex
  int end;
} Work;

static void store_outputs(const Run *run, const Evaluator *evaluator, int first, int count) {
  for (int i = 0; i < run->outputs.count; i++) {
    Output output = run->outputs.items[i];
    const float *from = evaluator_floats(evaluator, output.id);
    float *to = output.values + (size_t)first * output.stride;
    for (int lane = 0; lane < count; lane++) to[lane * output.stride] = from[lane];
  }
}

// Each thread takes the next lanes that no other has.
static void work_through(void *data, int thread) {
  Work *work = data;
  Evaluator *evaluator = work->evaluators->each[thread];
  for (int first; (first = atomic_fetch_add(&work->next, LANES)) < work->end;) {
    int count = work->end - first < LANES ? work->end - first : LANES;
    if (!evaluator_run_lanes(evaluator, first, count)) atomic_store(&work->next, work->end);
    store_outputs(work->run, evaluator, first, count);
  }
}

void run_vertices(Evaluators *evaluators, const Run *run) {
  int first = run->first, end = run->end;
  double worth = evaluators->seconds_a_vertex * (end - first) / SECONDS_WORTH_A_THREAD;
  int threads = worth < evaluators->most_threads ? 1 + (int)worth : evaluators->most_threads;
  for (int t = 0; t < threads; t++) {
    if (!evaluators->each[t])
      evaluators->each[t] = evaluator_copy(evaluators->each[0], evaluators->arena);
    for (int i = 0; i < run->inputs.count; i++) {
      VertexInput input = run->inputs.items[i];
      evaluator_bind_vertices(evaluators->each[t], input.input, input.values, input.width);
    }
  }
  double start = clock_seconds();
  run_in_parallel(threads, work_through, &(Work){evaluators, run, first, end});
  // A few vertices take as long as all the lanes would.
  double seconds = fmax(clock_seconds() - start, 1e-6) * threads / (end - first + LANES);
  if (threads == 1 || seconds < evaluators->seconds_a_vertex)
    evaluators->seconds_a_vertex = seconds;
  for (int t = 0; t < threads; t++) evaluator_check(evaluators->each[t]);
}

int vertices_in(const Evaluators *evaluators, double seconds, int most) {
  double count = LANES;
  if (evaluators->seconds_a_vertex > 0)
    count *= evaluators->most_threads * ceil(seconds / evaluators->seconds_a_vertex / LANES);
  return count < most ? (int)count : most;
}
