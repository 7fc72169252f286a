#include "cli/warm_up.h"

#include "cli/thread.h"

static void *validate_nothing(void *data) {
  const WarmUp *warm_up = data;
  warm_up->validate(warm_up->shader);
  return NULL;
}

void start_warm_up(WarmUp *warm_up, const WarpcOptions *options) {
  if (!options->validate) return;
  warm_up->validate = options->validate;
  warm_up->shader = warpc_empty_shader(options->language);
  warm_up->is_running = start_thread(&warm_up->thread, validate_nothing, warm_up);
}

void finish_warm_up(WarmUp *warm_up) {
  if (warm_up->is_running) pthread_join(warm_up->thread, NULL);
  warm_up->is_running = false;
}
