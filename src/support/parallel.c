#include "support/parallel.h"

#include <assert.h>
#include <pthread.h>
#include <stdbool.h>
#include <unistd.h>

#include "warpc.h"

int core_count(void) {
  long count = sysconf(_SC_NPROCESSORS_ONLN);
  if (count > MOST_THREADS) return MOST_THREADS;
  return count > 1 ? (int)count : 1;
}

typedef struct {
  void (*work)(void *data, int number);
  void *data;
  pthread_t thread;
  int number;
  bool is_started;
} Task;

static void *run_task(void *data) {
  const Task *task = data;
  task->work(task->data, task->number);
  return NULL;
}

static bool start_task(Task *task) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  bool is_started = pthread_attr_setstacksize(&attributes, WARPC_STACK_SIZE / 8) == 0 &&
                    pthread_create(&task->thread, &attributes, run_task, task) == 0;
  pthread_attr_destroy(&attributes);
  return is_started;
}

void run_in_parallel(int count, void (*work)(void *data, int number), void *data) {
  assert(count <= MOST_THREADS);
  Task tasks[MOST_THREADS];
  for (int i = 0; i < count; i++) {
    tasks[i] = (Task){work, data, .number = i};
    tasks[i].is_started = i > 0 && start_task(&tasks[i]);
  }
  for (int i = 0; i < count; i++) {
    if (tasks[i].is_started)
      pthread_join(tasks[i].thread, NULL);
    else
      run_task(&tasks[i]);
  }
}
